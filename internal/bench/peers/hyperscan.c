// The runner of rebar's models for Hyperscan, which counts each place where a match ends.
#include <hs/hs.h>
#include "rebar.h"

static hs_database_t *database;
static hs_scratch_t *scratch;

static void compile(Text pattern, int unicode, int fold) {
	hs_compile_error_t *fault;
	unsigned flags = (unicode ? HS_FLAG_UTF8 | HS_FLAG_UCP : 0) | (fold ? HS_FLAG_CASELESS : 0);
	if (hs_compile(pattern.bytes, flags, HS_MODE_BLOCK, NULL, &database, &fault) || hs_alloc_scratch(database, &scratch))
		exit(1);
}

static int note(unsigned id, unsigned long long from, unsigned long long to, unsigned flags, void *count) {
	++*(long *)count;
	return 0;
}

static long search(Model model, Text part) {
	long count = 0;
	hs_scan(database, part.bytes, part.size, 0, scratch, note, &count);
	return count;
}
