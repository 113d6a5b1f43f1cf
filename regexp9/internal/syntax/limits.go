package syntax

// The limits keep a refusal quick and small. Each is checked while parsing,
// before anything of the offending size is built.
const (
	// MaxLength bounds a pattern in bytes: a large dictionary as alternatives fits.
	MaxLength = 16 << 20
	// MaxNesting bounds groups within groups, since every pass recurses.
	MaxNesting = 1000
	// MaxRepeat bounds m and n in {m,n}, at GNU's value.
	MaxRepeat = 32767
	// MaxSize bounds the instructions of a pattern with its repeats written out,
	// unless it is so long that sizePerByte allows more.
	MaxSize     = 1 << 21
	sizePerByte = 4
	// tooLarge is where sizes stop counting.
	tooLarge = sizePerByte*MaxLength + 1
	// groupSize is what a group counts for, as the means to find it take room too.
	groupSize = 6
	// MaxRanges bounds the character ranges in a pattern's distinct classes.
	MaxRanges = 1 << 21
)
