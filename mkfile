all:V:
	go build -o bin/ ./cmd/...

install:V:
	go install ./cmd/...

test:V:
	go test ./...

bench:V:
	go run ./internal/bench

man:V:
	sh internal/dist/man dist/man

dist:V: man
	sh internal/dist/archives dist

clean:V:
	rm -rf bin dist
