package regexp9_test

import (
	"context"
	"fmt"

	"github.com/sam9-tools/sam9/regexp9"
)

func Example() {
	re := regexp9.MustCompile(`(a|ab)(c|bcd)(d*)`)
	fmt.Printf("%q\n", re.FindStringSubmatch("abcd"))
	// Output: ["abcd" "ab" "c" "d"]
}

func ExampleCompileWith() {
	re, err := regexp9.CompileWith(`(?<key>\w+)=(\d+)`, regexp9.Options{Dialect: regexp9.Extended})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(re.ReplaceAllString("größe=42", "$2 is ${key}"))
	// Output: 42 is größe
}

func ExampleError() {
	_, err := regexp9.Compile(`func (`)
	fmt.Println(err)
	// Output: regexp9: unmatched `(' at offset 5 in `func (`
}

func ExampleRegexp_All() {
	text := []byte("one, two")
	for start, end := range regexp9.MustCompile(`[a-z]+`).All(text) {
		fmt.Printf("%d %s\n", start, text[start:end])
	}
	// Output:
	// 0 one
	// 5 two
}

func ExampleRegexp_FindRunesSubmatchIndex() {
	fmt.Println(regexp9.MustCompile(`界(.)`).FindRunesSubmatchIndex([]rune("世界é")))
	// Output: [1 3 2 3]
}

func ExampleSearcher() {
	text := []byte("undo\ndo\ndone\n")
	s := regexp9.MustCompile(`^do`).Searcher()
	defer s.Close()

	// The ^ sees that the range starts in the middle of a line.
	if s.Reset(context.Background(), text, 2, len(text)); s.Next() {
		fmt.Println(s.Span())
	}
	if s.Reset(context.Background(), text, 0, len(text)); s.Last() {
		fmt.Println(s.Span())
	}
	fmt.Println(s.Err())
	// Output:
	// 5 7
	// 8 10
	// <nil>
}

func ExampleNewTemplate() {
	re := regexp9.MustCompile(`_([a-z])`)
	fmt.Printf("%s\n", re.ReplaceAllTemplate([]byte("snake_case_name"), regexp9.NewTemplate(`\u\1`, regexp9.Extended)))
	// Output: snakeCaseName
}

func ExampleMatchString() {
	fmt.Println(regexp9.MatchString(`^do`, "undo\ndo"))
	fmt.Println(regexp9.MatchString(`^do`, "undo"))
	// Output:
	// true <nil>
	// false <nil>
}
