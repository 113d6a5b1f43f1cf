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

// alternate emits a choice of branches. Many branches become a trie, so that
// a word list starts a thread for each first letter, not for each word.
func (p *Prog) alternate(branches []*syntax.Node, next PC) PC {
	if len(branches) < minTrieBranches || p.referenced != 0 {
		entry := p.Emit(branches[len(branches)-1], next)
		for _, branch := range slices.Backward(branches[:len(branches)-1]) {
			entry = p.Fork(p.Emit(branch, next), entry)
		}
		return entry
	}
	words := make([][]*syntax.Node, len(branches))
	for i, branch := range branches {
		if words[i] = branches[i : i+1]; branch.Op == syntax.Concat {
			words[i] = branch.Subs
		}
	}
	return p.trie(words, next, maxTrieDepth)
}

func (p *Prog) trie(words [][]*syntax.Node, next PC, depth int) PC {
	slices.SortFunc(words, func(a, b []*syntax.Node) int { return compareSets(p.head(a), p.head(b)) })
	entry := PC(-1)
	for len(words) > 0 {
		head, shared := p.head(words[0]), 1
		for depth > 0 && head != nil && shared < len(words) && slices.Equal(p.head(words[shared]), head) {
			shared++
		}
		var branch PC
		if shared == 1 {
			branch = p.sequence(words[0], next)
		} else {
			for i, word := range words[:shared] {
				if words[i] = word[1:]; p.Backward {
					words[i] = word[:len(word)-1]
				}
			}
			branch = p.add(Inst{Op: Char, Set: head, Next: p.trie(words[:shared], next, depth-1)})
		}
		if entry >= 0 {
			branch = p.Fork(branch, entry)
		}
		entry, words = branch, words[shared:]
	}
	return entry
}

// head returns the set of the character that the program reads first in
// word, or nil if word does not start with a plain character.
func (p *Prog) head(word []*syntax.Node) syntax.Set {
	switch {
	case len(word) == 0:
		return nil
	case p.Backward:
		return word[len(word)-1].Set
	}
	return word[0].Set
}

func compareSets(a, b syntax.Set) int {
	if len(a) == 0 || len(a) != len(b) {
		return cmp.Compare(len(a), len(b))
	}
	return cmp.Or(cmp.Compare(a[0].Lo, b[0].Lo), cmp.Compare(a[0].Hi, b[0].Hi))
}
