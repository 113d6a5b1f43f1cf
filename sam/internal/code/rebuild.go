package code

import (
	"bytes"
	"fmt"
)

// A like-pattern knows tokens and no grammar, so a text that is built from its
// holes can mean something else than it seems to. These checks see the common ways.

// Doubt returns what looks wrong with putting a text in place of a match, or "".
// Groups are as [Like.Each] gives them. Unless addsLines, the text's newlines all come from holes.
// If the same template has passed before, what it does with simple holes is taken on trust.
func (s *Source) Doubt(groups []int, text []byte, addsLines, passedBefore bool) string {
	match := Range{groups[0], groups[1]}
	for comment := range s.Stretches(Comment, match) {
		if !bytes.Contains(text, s.text[comment.Start:comment.End]) {
			return "it drops a comment, which is in no hole that it keeps"
		}
	}
	old := s.phrase(match)
	if passedBefore && bytes.IndexByte(text, '\n') < 0 && old.isSimple(groups[2:]) {
		return ""
	}
	made, err := Scan(s.language, text, 0)
	if err != nil {
		return fmt.Sprintf(`it writes an %v; in a template, \\n is a backslash and an n`, err)
	}
	defer made.Release()
	put := made.phrase(Range{0, len(text)})
	switch {
	case put.first == put.end:
		return ""
	case s.language.offside && !addsLines && !s.isNested(old.first) && made.endOfStatement(0) < len(text):
		return "a hole of several lines ends up outside brackets, and so as several statements; put it in parentheses"
	case s.language.words:
		return ""
	}
	for i := range made.count() {
		if made.is(i, ",") && i > 0 && (made.class(i-1) == opener || made.is(i-1, ",")) {
			return "an empty hole leaves a comma too many"
		}
	}
	if operator := old.outerDoubt(put); operator != "" {
		return fmt.Sprintf("the `%s' beside the match binds more tightly than what is in it, "+
			"so it is not a whole expression", operator)
	}
	for n := 2; n < len(groups); n += 2 {
		hole := s.phrase(Range{groups[n], groups[n+1]})
		at := bytes.Index(text, s.text[groups[n]:groups[n+1]])
		if hole.loosest() == tightest || at < 0 {
			continue
		}
		if operator := hole.innerDoubt(made.phrase(Range{at, at + groups[n+1] - groups[n]})); operator != "" {
			return fmt.Sprintf("the `%s' beside a hole binds more tightly than what the hole holds, "+
				"so the meaning changes", operator)
		}
	}
	return ""
}

// A phrase is some tokens of a Source.
type phrase struct {
	*Source
	first, end int
}

func (s *Source) phrase(r Range) phrase { return phrase{s, s.tokenFrom(r.Start), s.tokenFrom(r.End)} }

// isSimple reports whether a match has no operator beside it, and its holes have tokens and no operator.
func (p phrase) isSimple(holes []int) bool {
	for at := p.first; len(holes) > 0; holes = holes[2:] {
		for at < p.end && p.startOf(at) < holes[0] {
			at++
		}
		hole := phrase{p.Source, at, at}
		for hole.end < p.end && p.startOf(hole.end) < holes[1] {
			hole.end++
		}
		if hole.first == hole.end || hole.loosest() != tightest {
			return false
		}
	}
	return p.strength(p.first-1) == noOperator && p.strength(p.end) == noOperator && !p.is(p.first-1, "new")
}

// Strengths of operators, where the languages agree.
const (
	noOperator = iota
	statement  // return, and assignment
	conditional
	disjunction
	conjunction
	negation
	comparison
	sum
	product
	prefix
	member
	tightest
)

var strengths = map[string]int{
	"return": statement, "=": statement, ":=": statement, "?": conditional, "||": disjunction, "or": disjunction,
	"&&": conjunction, "and": conjunction, "not": negation, "==": comparison, "!=": comparison, "===": comparison,
	"!==": comparison, "<": comparison, ">": comparison, "<=": comparison, ">=": comparison, "+": sum, "-": sum,
	"*": product, "/": product, "%": product, "!": prefix, ".": member, "?.": member,
}

var pythonStrengths = map[string]int{"lambda": statement, "if": conditional, "in": comparison, "is": comparison}

func (s *Source) strength(i int) int {
	if i < 0 || i >= s.count() || s.partner(i) != i && !s.is(i, "lambda") {
		return noOperator
	}
	spelling := s.spelling(i)
	if s.class(i) != operator && !s.isKeyword(i) && !s.is(i, "is") && !s.is(i, "lambda") {
		return noOperator
	}
	strength, follows := strengths[string(spelling)], s.endsOperand(i-1) && s.gap(i) != newline
	if s.language.offside && strength == noOperator && (follows || s.is(i, "lambda")) {
		strength = pythonStrengths[string(spelling)]
	}
	switch {
	case s.isSuffix(i):
		return member
	case (strength == sum || strength == product) && !follows:
		return prefix
	case strength == negation && (s.is(i+1, "in") || s.is(i-1, "is")):
		return comparison
	}
	return strength
}

// loosest returns the strength of the weakest operator outside p's brackets.
func (p phrase) loosest() int {
	weakest := tightest
	for i := p.first; i < p.end; i = max(i, p.partner(i)) + 1 {
		if strength := p.strength(i); strength != noOperator && strength != member {
			weakest = min(weakest, strength)
		}
	}
	return weakest
}

// neighbour returns the operator before p or after it, if that would take only a part of what has a strength.
func (p phrase) neighbour(after bool, strength int) string {
	i, boundary := p.first-1, p.first
	if after {
		i, boundary = p.end, p.end
	}
	own := p.strength(i)
	if own > strength || own == strength && strength == comparison {
		if p.gap(boundary) != newline || p.isNested(i) || !p.language.newlineEnds {
			return string(p.spelling(i))
		}
	}
	return ""
}

// outerDoubt returns the operator beside a match that splits it, or what is put in its place.
func (p phrase) outerDoubt(put phrase) string {
	was, now := p.loosest(), put.loosest()
	sameStart := was == now && bytes.Equal(p.spelling(p.first), put.spelling(put.first))
	sameEnd := was == now && bytes.Equal(p.spelling(p.end-1), put.spelling(put.end-1))
	if p.is(p.first-1, "new") && !sameStart {
		return "new"
	}
	for _, after := range []bool{false, true} {
		// Nothing changes on a side where the text ends as it did.
		if operator := p.neighbour(after, min(was, now)); operator != "" && !(after && sameEnd) && (after || !sameStart) {
			return operator
		}
	}
	return ""
}

// innerDoubt returns the operator that splits a hole's text in one of its two places and not in the other.
func (p phrase) innerDoubt(moved phrase) string {
	strength := p.loosest()
	for _, after := range []bool{false, true} {
		was, now := p.neighbour(after, strength), moved.neighbour(after, strength)
		if (was == "") != (now == "") {
			return was + now
		}
	}
	return ""
}

// Strands returns what deleting an indented block from an offset on would leave behind, or "".
func (s *Source) Strands(start int) string {
	if !s.startsLine(start) {
		return ""
	} else if s.skipBack(start, blanks) < start {
		return "its indentation stays, and adds to that of the next line; start the pattern with ^ and the blanks"
	}
	if start > s.start {
		if _, first := indentation(s.text, startOfLine(s.text, s.start, start-1)); s.text[first] == '@' {
			return `its decorator stays, and goes to what follows; start the pattern with (^ *@.*\n)*`
		}
	}
	return ""
}
