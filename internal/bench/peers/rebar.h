// What the runners of rebar's models in C share; rebarrunner.go describes what they do.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct { const char *bytes; size_t size; } Text;
typedef enum { Count, Spans, Grep, Groups } Model;

static void compile(Text pattern, int unicode, int fold);
static long search(Model model, Text part);

static Text slurp(const char *path) {
	FILE *f = fopen(path, "rb");
	fseek(f, 0, SEEK_END);
	size_t size = ftell(f);
	char *bytes = calloc(size + 1, 1);
	rewind(f);
	return (Text){bytes, fread(bytes, 1, size, f)};
}

static double now(void) {
	struct timespec t;
	clock_gettime(CLOCK_MONOTONIC, &t);
	return t.tv_sec * 1e9 + t.tv_nsec;
}

int main(int argc, char **argv) {
	const char *name = argv[1];
	Model model = !strcmp(name, "count") ? Count : !strcmp(name, "count-spans") ? Spans : !strcmp(name, "grep") ? Grep : Groups;
	Text text = slurp(argv[2]), *parts = calloc(text.size + 1, sizeof(Text));
	size_t n = 0;
	if (strncmp(name, "grep", 4)) {
		parts[n++] = text;
	} else for (const char *at = text.bytes, *end = at + text.size; at < end; n++) {
		const char *newline = memchr(at, '\n', end - at);
		parts[n] = (Text){at, (newline ? newline : end) - at};
		at += parts[n].size + 1;
		parts[n].size -= parts[n].size > 0 && at[-2] == '\r';
	}
	compile(slurp(argv[3]), strchr(argv[4], 'u') != NULL, strchr(argv[4], 'i') != NULL);

	double began = now(), best = 1e99;
	long count = 0;
	for (long turns = 1, round = 0; round < 3 || now() - began < atof(argv[5]) * 1e6; round++) {
		double before = now();
		for (long turn = 0; turn < turns; turn++) {
			count = 0;
			for (size_t i = 0; i < n; i++)
				count += search(model, parts[i]);
		}
		double took = now() - before;
		if (took / turns < best)
			best = took / turns;
		if (took < 1e5)
			turns *= 2;
	}
	printf("%ld %f\n", count, best);
}
