package engine

import "github.com/sam9-tools/sam9/regexp9/internal/prefilter"

// A way is how to search. Any but the last may give up, and the next that suits the pattern goes on from there.
type way uint8

const (
	byFilter  way = iota // it finds the matches themselves
	fromEnd              // every match ends the range, so a DFA reads back from there
	byDescent            // one path at a time, with the groups
	byTrial              // the same, once a DFA has shown that there is a match
	byDFA                // between the candidates of any filter
	byPike
)

// A Want is how much of each match a caller will ask for.
type Want uint8

const (
	Span Want = iota
	Groups
	AnyMatch // only whether there is one
)

// shortText is a length at which setting up a search costs about as much as the search.
const shortText = 1024

// Preparing a fast way costs time and memory, which a program with a thousand patterns would feel.
// So each is bought once its price has been spent without it, in bytes of a plain scan.
const (
	priceOfTuning  = 2048
	priceOfDFA     = 1 << 17
	priceOfDFAInst = 1 << 14 // more, for each instruction
	priceOfSearch  = 256     // of starting descent
	// A list of words, which descent would try one by one, gets its DFA at once. A
	// dictionary is also tuned at once, as without its trie even a short search takes milliseconds.
	wordList, dictionary = 20000, 1 << 18 // instructions
)

// choose returns the way to search so many bytes. Fast is nil until the pattern is tuned.
func (p *Program) choose(fast *tuning, length int, want Want) way {
	switch {
	case fast == nil:
		return p.slowWay()
	case fast.filter != nil && fast.filter.Exact:
		return byFilter
	case p.isReadFromEnd() && !p.config.DescentOnly:
		return fromEnd
	case !p.descends:
		return byDFA
	case p.config.DescentOnly, fast.thrashed.Load():
		return byDescent
	case length > shortText && !p.atStart:
		return byDFA
	case p.spent.Load() < fast.priceOfDFA:
		return byDescent
	case want != Groups || !p.atStart:
		return byDFA
	// From one start, descent has the groups in one pass, but is slow to show that there is no match.
	case fast.missed.Load():
		return byTrial
	}
	return byDescent
}

func (p *Program) isReadFromEnd() bool { return p.atEnd && !p.atStart }

func (p *Program) slowWay() way {
	if p.descends {
		return byDescent
	}
	return byPike
}

// tune counts a search of some bytes, and returns the tuning once it is due.
func (p *Program) tune(bytes int) *tuning {
	const perSearch = 16 // so that even empty texts add up
	size := p.Root.Size()
	isDue := p.spent.Add(int64(bytes)+perSearch) >= priceOfTuning || size > dictionary || p.config.Eager
	if !isDue || p.config.PikeOnly {
		return nil
	}
	return p.tuning.get(func() *tuning {
		t := &tuning{filter: p.newFilter()}
		if size <= wordList && !p.config.Eager {
			t.priceOfDFA = p.spent.Load() + priceOfDFA + priceOfDFAInst*int64(size)
		}
		p.tuned.Store(t)
		return t
	})
}

func (p *Program) newFilter() *prefilter.Filter {
	// Where a match starts the text, most texts fail at once, unless it can start with most things, and go on.
	const mostThings = 64
	failsSoon := p.atStart && (p.first.Len() <= mostThings || p.maxBytes <= mostThings)
	if p.config.NoPrefilter || p.atEnd || failsSoon {
		return nil
	}
	return prefilter.New(p.Pattern)
}
