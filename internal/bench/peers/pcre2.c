// The runner of rebar's models for PCRE2's JIT.
#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#include "rebar.h"

static pcre2_code *re;
static pcre2_match_data *data;
static pcre2_match_context *context;
static int utf;

static void compile(Text pattern, int unicode, int fold) {
	int fault;
	PCRE2_SIZE where;
	utf = unicode;
	uint32_t options = PCRE2_DOLLAR_ENDONLY | (unicode ? PCRE2_UTF | PCRE2_UCP : 0) | (fold ? PCRE2_CASELESS : 0);
	re = pcre2_compile((PCRE2_SPTR)pattern.bytes, pattern.size, options, &fault, &where, NULL);
	if (!re || pcre2_jit_compile(re, PCRE2_JIT_COMPLETE))
		exit(1);
	data = pcre2_match_data_create_from_pattern(re, NULL);
	context = pcre2_match_context_create(NULL);
	pcre2_jit_stack_assign(context, NULL, pcre2_jit_stack_create(32 << 10, 64 << 20, NULL));
}

static long search(Model model, Text part) {
	long count = 0;
	PCRE2_SIZE *spans = pcre2_get_ovector_pointer(data);
	for (size_t at = 0; at <= part.size;) {
		int groups = pcre2_jit_match(re, (PCRE2_SPTR)part.bytes, part.size, at, 0, data, context);
		if (groups == PCRE2_ERROR_NOMATCH)
			break;
		if (groups < 0)
			exit(1);
		if (model == Grep)
			return 1;
		if (model == Groups)
			for (int i = 0; i < groups; i++)
				count += spans[2 * i] != PCRE2_UNSET;
		else
			count += model == Count ? 1 : spans[1] - spans[0];
		at = spans[1];
		if (spans[0] == at)
			for (at++; utf && at < part.size && (part.bytes[at] & 0xc0) == 0x80;)
				at++;
	}
	return count;
}
