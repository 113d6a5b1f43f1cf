package prog

import (
	"cmp"
	"slices"

	"github.com/sam9-tools/sam9/regexp9/internal/syntax"
)

const (
	// minTrieBranches is where sharing prefixes starts to repay its cost.
	minTrieBranches = 8
	// maxTrieDepth bounds the recursion; longer prefixes are rarely shared.
	maxTrieDepth = 32
)

// A word is what is left of a branch: nodes to match one after another.
type word []*syntax.Node

// alternate emits a choice of branches. Many branches become a trie, so that
// a word list starts a thread for each first letter, not for each word.
func (p *Prog) alternate(branches []*syntax.Node, next PC) PC {
	if len(branches) < minTrieBranches || p.groups {
		entry := p.Emit(branches[len(branches)-1], next)
		for _, branch := range slices.Backward(branches[:len(branches)-1]) {
			entry = p.Fork(p.Emit(branch, next), entry)
		}
		return entry
	}
	words := make([]word, len(branches))
	for i, branch := range branches {
		words[i] = branch.Subs
		hasParts := func(n *syntax.Node) bool { return n.Subs != nil }
		if branch.Op != syntax.Concat || slices.ContainsFunc(branch.Subs, hasParts) {
			words[i] = branch.Sequence(nil)
		}
	}
	return p.trie(words, next, maxTrieDepth)
}

func (p *Prog) trie(words []word, next PC, depth int) PC {
	for rest := words; len(rest) > 0; {
		n := p.interchangeable(rest)
		slices.SortStableFunc(rest[:n], func(a, b word) int { return compareHeads(p.head(a), p.head(b)) })
		rest = rest[n:]
	}
	entry := PC(-1)
	for len(words) > 0 {
		first := len(words) - 1
		head := p.head(words[first])
		for depth > 0 && first > 0 && sameHeads(p.head(words[first-1]), head) {
			first--
		}
		var branch PC
		if sharing := words[first:]; len(sharing) == 1 {
			branch = p.sequence(sharing[0], next)
		} else {
			for i, w := range sharing {
				sharing[i] = p.tail(w)
			}
			branch = p.Emit(head, p.trie(sharing, next, depth-1))
		}
		if entry >= 0 {
			branch = p.Fork(branch, entry)
		}
		entry, words = branch, words[:first]
	}
	return entry
}

// interchangeable returns how many of the first words may be sorted by their
// heads. Where order counts, no character may start two that have different heads.
func (p *Prog) interchangeable(words []word) int {
	if !p.ordered {
		return len(words)
	}
	const maxMembers = 4 // a letter in all its cases
	owners := map[rune]*syntax.Node{}
	for i, w := range words {
		head, members := p.head(w), 0
		if head == nil || head.Op != syntax.Char {
			return max(i, 1)
		}
		for _, r := range head.Set {
			for c := r.Lo; c <= r.Hi; c++ {
				members++
				if members > maxMembers || owners[c] != nil && !sameHeads(owners[c], head) {
					return max(i, 1)
				}
				owners[c] = head
			}
		}
	}
	return len(words)
}

// head returns the character or the assertion that the program takes first in w, or nil.
func (p *Prog) head(w word) *syntax.Node {
	if len(w) == 0 {
		return nil
	}
	n := w[0]
	if p.Backward {
		n = w[len(w)-1]
	}
	if n.Op != syntax.Char && n.Op != syntax.Assert {
		return nil
	}
	return n
}

func (p *Prog) tail(w word) word {
	if p.Backward {
		return w[:len(w)-1]
	}
	return w[1:]
}

func sameHeads(a, b *syntax.Node) bool {
	return a != nil && b != nil && (a == b || a.Cond == b.Cond && slices.Equal(a.Set, b.Set))
}

func compareHeads(a, b *syntax.Node) int {
	key := func(n *syntax.Node) (size int, first syntax.Range) {
		if n == nil {
			return 0, first
		}
		if len(n.Set) == 0 {
			return -int(n.Cond), first
		}
		return len(n.Set), n.Set[0]
	}
	sizeA, firstA := key(a)
	sizeB, firstB := key(b)
	return cmp.Or(sizeA-sizeB, int(firstA.Lo-firstB.Lo), int(firstA.Hi-firstB.Hi))
}
