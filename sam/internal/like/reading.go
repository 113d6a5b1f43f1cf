package like

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/sam9-tools/sam9/sam/internal/code"
	"github.com/sam9-tools/sam9/sam/internal/grammar"
)

// A reading is a pattern made ready for one language.
type reading struct {
	*Fragment
	steps []step
	words [][]byte // that every match holds
	err   error

	// The rest is for nodes.
	byTokens      []step // for where the grammar is unsure
	keys          []Key
	isRun         bool // of statements
	isExpression  bool
	isOperation   bool // it is only operators and holes
	hasStatements bool // one ends before some item
	anchor        int  // the first step that is a token, if only holes for nodes come before it; else -1
}

// A step is an item, with what matching must know of it.
type step struct {
	Item
	class    code.Class
	gap      code.Gap
	optional bool // it is a comma that need not be there if a hole beside it takes nothing
	operand  bool // it takes a whole one, by its tokens
	repeats  bool // its name has come before
	bound    bool // whether the rest matches may depend on what a hole has taken
	isLast   bool // it is a hole for all that is left of its list
	// comma says that it closes brackets in which one comma makes a tuple, and whether it has that.
	comma *bool
}

func (r *reading) read(p *Pattern, language *code.Language) (err error) {
	text, err := withLineBreaks(language, p.code, p.Nodes)
	if err != nil {
		return err
	}
	if r.Fragment, err = Scan(language, text, p.Holes, p.Nodes); err != nil {
		return err
	}
	switch {
	case len(r.Within) > 0 && r.KindAt(r.Within[0].At) != code.Code:
		return errors.New("a hole cannot be within a string or a comment; for a dollar sign, write $$")
	case len(r.Within) > 0:
		return errors.New("a hole takes whole tokens, so it cannot be joined to a name; for a dollar sign, write $$")
	case !slices.ContainsFunc(r.Items, func(it Item) bool { return !it.Many }):
		return errors.New("it has no code")
	case len(r.Items) > maxItems:
		return fmt.Errorf("it has more than the limit of %d tokens", maxItems)
	}
	if err = r.checkNesting(); err != nil {
		return err
	}
	if r.steps = r.stepsOf(len(p.Names), false); p.Nodes {
		if err = r.parse(); err != nil {
			return err
		}
		r.byTokens, r.steps = r.steps, r.stepsOf(len(p.Names), true)
		for _, it := range r.Items {
			key := Key{Spelling: string(it.Spelling)}
			if it.Spelling == nil {
				key.Hole = cmp.Or(p.Names[it.Number], "_")
			}
			r.keys = append(r.keys, key)
		}
	}
	r.findWords(p.Nodes)
	return nil
}

// checkNesting finds a bracket that closes another kind. A pattern may leave some open, or close some that it did not open.
func (f *Fragment) checkNesting() error {
	var open []byte
	for i := 0; i < f.Count() && !f.Language().Prose && !f.Language().Words; i++ {
		switch b, last := f.Spelling(i)[0], len(open)-1; {
		case f.Class(i) == code.Opener:
			open = append(open, b)
		case f.Class(i) != code.Closer || last < 0:
		case b != code.CloserOf(open[last]):
			return fmt.Errorf("a `%c' closes its `%c'", b, open[last])
		default:
			open = open[:last]
		}
	}
	return nil
}

var errNoNode = errors.New("it is no whole expression, statement or item; for a fragment of code, use xlike")

// parse reads the pattern by the first reading in which it is one node, or a run of statements.
func (r *reading) parse() error {
	if r.Unbalanced() != "" {
		return errNoNode
	}
	endsInComma := r.Is(r.Count()-1, ",")
	readings := grammar.Readings(r.Language())
	if r.Is(1, ":") && r.Count() > 2 { // it is more likely an entry than a label and a statement
		readings = append(readings[1:], readings[0])
	}
	for _, as := range readings {
		t, isSound := r.Parse(as)
		if !isSound || endsInComma && as.List() != grammar.Items {
			continue
		}
		f := r.With(t)
		root := f.Root()
		r.isRun = root.Length > 1 && as.List() == grammar.Statements
		if r.isRun || root.Length == 1 && (root.First.Kind.IsNode() || len(f.Items) == 1) {
			r.Fragment, r.isExpression = f, root.Length == 1 && root.First.Kind.IsExpression()
			r.isOperation = (root.First.Kind == grammar.Binary || root.First.Kind == grammar.Prefix) &&
				!slices.ContainsFunc(f.Items, func(it Item) bool { return it.Spelling != nil && t.Leaf(it.Token).Kind != grammar.Plain })
			r.hasStatements = slices.ContainsFunc(f.Items, func(it Item) bool { return it.AfterStatement })
			return nil
		}
	}
	// A hole for many may stand where the grammar has no place for it, as in import $*all.
	first, last := r.Items[0], r.Items[len(r.Items)-1]
	hasMany := slices.ContainsFunc(r.Items, func(it Item) bool { return it.Many && !it.Enclosed })
	if !hasMany || !first.Many && !grammar.IsKeyword(r.Language(), first.Spelling) || r.Class(last.Token) == code.Operator {
		return errNoNode
	}
	if r.Semicolon = string(last.Spelling) == ";"; r.Semicolon {
		r.Items = r.Items[:len(r.Items)-1]
	}
	return nil
}

func (r *reading) stepsOf(names int, nodes bool) []step {
	steps := make([]step, len(r.Items))
	lastUse, beforeCloser := make([]int, names), false
	for i, it := range slices.Backward(r.Items) {
		s := &steps[i]
		*s = step{Item: it, class: r.Class(it.Token), gap: r.Gap(it.Token)}
		lastUse[it.Number] = max(lastUse[it.Number], i)
		s.operand = it.Spelling == nil && !it.Many && (i == 0 || i == len(steps)-1)
		s.isLast = i+1 == len(steps) || steps[i+1].class == code.Closer || steps[i+1].Closes > 0
		s.optional = beforeCloser && string(it.Spelling) == ","
		beforeCloser = s.class == code.Closer || beforeCloser && it.Many
		if nodes {
			s.optional = string(it.Spelling) == "," && (i > 0 && r.Items[i-1].Many || i+1 < len(steps) && r.Items[i+1].Many)
			s.comma = r.tupleComma(it)
		}
	}
	seen, boundUntil := make([]bool, names), -1
	for i := range steps {
		s := &steps[i]
		if s.Number > 0 {
			s.repeats, seen[s.Number], boundUntil = seen[s.Number], true, max(boundUntil, lastUse[s.Number])
		}
		s.bound = i < boundUntil
	}
	r.anchor = slices.IndexFunc(steps, func(s step) bool { return s.Spelling != nil || s.Many || s.AfterStatement })
	if r.anchor >= 0 && (steps[r.anchor].Spelling == nil || steps[r.anchor].AfterStatement || steps[r.anchor].optional || r.mayBeShorthand(steps[r.anchor].Item)) {
		r.anchor = -1
	}
	return steps
}

func (r *reading) mayBeShorthand(it Item) bool { return string(it.Spelling) == ":" }

// tupleComma returns whether a closing bracket has a comma before it, if that would make a tuple of one.
func (r *reading) tupleComma(it Item) *bool {
	if r.Tree == nil || it.Spelling == nil || !r.Tree.CommaMatters(it.Token) {
		return nil
	}
	for _, other := range r.Items {
		if other.Many && other.Token == it.Token-1 {
			return nil
		}
	}
	return new(r.LastComma(it.Token) >= 0)
}

func (r *reading) findWords(nodes bool) {
	for _, s := range r.steps {
		switch {
		case s.Spelling == nil || s.class > code.Operator || s.class == code.Operator && (!nodes || r.mayBeShorthand(s.Item)):
		case nodes && s.class == code.Literal && grammar.IgnoresQuotes(r.Language()):
			if !bytes.Contains(s.Spelling, []byte(`\`)) {
				r.words = append(r.words, bytes.FieldsFunc(s.Spelling, func(r rune) bool { return r == '"' || r == '\'' })...)
			}
		default:
			r.words = append(r.words, s.Spelling)
		}
	}
	const mostWords = 4 // each is a pass over the text
	slices.SortStableFunc(r.words, func(a, b []byte) int { return len(b) - len(a) })
	r.words = r.words[:min(len(r.words), mostWords)]
}

// MayMatch reports whether a text has the words of p, so that it is worth reading in a language.
func (p *Pattern) MayMatch(language *code.Language, text []byte) (bool, error) {
	r := p.reading(language)
	missing := func(word []byte) bool { return !bytes.Contains(text, word) }
	return r.err == nil && (p.IgnoreCase || !slices.ContainsFunc(r.words, missing)), r.err
}
