package fit

import (
	"bytes"
	"slices"

	"github.com/sam9-tools/sam9/sam/internal/code"
	"github.com/sam9-tools/sam9/sam/internal/grammar"
)

// A claim is something that must be true of a range of the result, when that is read.
type claim struct {
	*site
	code.Range
	what    claimKind
	kind    grammar.Kind // of a node, or Plain for any
	length  int          // of its run
	isMoved bool         // the site has other neighbours than it had
}

type claimKind uint8

const (
	isNode claimKind = iota // or a run
	isSite                  // it plays the part that the old one did
	isRead                  // the token that starts here is not Unsure
	isGone                  // what was around it reads as it did
)

const anyLength = -1

// settle writes the result until it reads as it should, and returns where the comments go that have no place in it.
func (w *writer) settle(outermost, sites []*site) ([]hoist, error) {
	if len(outermost) == 0 {
		return nil, nil
	}
	if w.Tree == nil {
		all := outermost[0].Range
		for _, s := range outermost {
			all = code.Range{Start: min(all.Start, s.scope.Start), End: max(all.End, s.scope.End)}
		}
		return nil, w.write(outermost, all.Start, all.End)
	}
	text, start := w.Tree.Text()
	if w.eol = []byte("\n"); bytes.HasSuffix(text[start:start+bytes.IndexByte(text[start:], '\n')+1], []byte("\r\n")) {
		w.eol = []byte("\r\n")
	}
	// Each round reads all of the result. Most texts take one.
	const spare, roundsAtLeast = 1 << 26, 24
	for rounds := roundsAtLeast + spare/(len(text)-start+1<<10); ; rounds-- {
		for _, s := range sites {
			if s.isReached = false; s.comma != nil {
				s.comma.isWaiting = !s.isActive()
			}
		}
		if err := w.write(outermost, start, max(len(text), outermost[len(outermost)-1].End)); err != nil {
			return nil, err
		}
		failed, hoists := w.readBack(sites)
		if !w.advance(failed, rounds <= 0) {
			return hoists, nil
		}
	}
}

// readBack returns the sites whose claims are false, by their statements. If there are none, it places the comments.
func (w *writer) readBack(sites []*site) (failed [][]*site, hoists []hoist) {
	if len(w.claims) == 0 {
		return nil, nil
	}
	source, fault := code.Scan(w.Tree.Language(), w.out, 0)
	if fault != nil {
		blamed := w.claims[0].site
		for _, c := range w.claims {
			if c.Start <= fault.Offset {
				blamed = c.site
			}
		}
		return [][]*site{{blamed}}, nil
	}
	t := grammar.New(source)
	defer source.Release()
	defer t.Release()
	isFailed := map[*site]bool{}
	for _, c := range w.claims {
		if !isFailed[c.site] && !c.holds(w.Tree, t) {
			isFailed[c.site] = true
		}
	}
	reached := -1 // by the statements of the latest that have failed together
	for _, s := range sites {
		if isFailed[s] {
			// Where a line may go on with the next, a statement can also spoil the one before it.
			first, end := faultAt(t, s.out.Start)
			if len(failed) == 0 || first > reached || first == reached && !isLoose(t.Language()) {
				failed = append(failed, nil)
			}
			failed[len(failed)-1], reached = append(failed[len(failed)-1], s), max(reached, end)
		} else if len(isFailed) == 0 && s.isReached && s.isActive() && len(s.hoisted) > 0 {
			hoists = append(hoists, w.hoist(s, t))
		}
	}
	slices.SortStableFunc(hoists, func(a, b hoist) int { return a.at - b.at })
	return failed, hoists
}

// hoist puts a site's comments above the innermost statement around it that starts a line.
func (w *writer) hoist(s *site, t *grammar.Tree) hoist {
	at := 0
	if token := t.TokenFrom(s.out.Start); token < t.Count() {
		for n := t.Leaf(token); n.Exists() && t.Parent(n).Exists(); n = t.Parent(n) {
			isLine := t.Gap(n.First) == code.Newline && t.StartsLine(t.StartOf(n.First)) && !t.IsHereDocument(n.First)
			if at = t.StartOf(n.First); isLine && t.Role(n) != grammar.NoStatement && t.Parent(n).Kind != grammar.Decorated {
				break
			}
		}
	}
	indent := t.Indent(at)
	h := hoist{at: bytes.LastIndexByte(w.out[:at], '\n') + 1}
	for _, comment := range s.hoisted {
		h.text = slices.Concat(h.text, indent, w.Tree.Bytes(comment), w.eol)
	}
	return h
}

func (c claim) holds(old, t *grammar.Tree) bool {
	first, end := t.Within(c.Range)
	isCut := isCut(t, c.Range)
	switch c.what {
	case isRead:
		return first < t.Count() && t.StartOf(first) == c.Start && !t.IsUnsure(t.Leaf(first))
	case isGone:
		// The texts on each side of an element become one.
		return isCut && old.IsChildren(old.Parent(c.old.First)) || !isCut && c.leavesSound(old, t, first, end)
	}
	if end > first+1 && t.Is(end-1, ";") && (c.what == isSite || t.IsSemicolon(end-1)) {
		end--
	}
	run := t.Run(first, end)
	switch {
	case isCut || run.Length == 0:
		return c.length == anyLength && first == end || c.what == isSite && !isCut && c.isUnread(old, t, first, end)
	case c.what == isSite:
		return c.isMoved || c.playsItsPart(old, t, run)
	case c.length == anyLength:
		return true
	case c.length > 1:
		return run.Length == c.length || run.First.Kind == grammar.Tuple
	}
	return run.Length == 1 && (c.kind == grammar.Plain || grammar.Alike(c.kind, run.First.Kind))
}

// isUnread reports whether a site is whole statements, of which a hole has brought one that could not be read before either.
func (c claim) isUnread(old, t *grammar.Tree, first, end int) bool {
	if !c.isStatement || first >= end {
		return false
	}
	list, _ := t.StatementAt(first)
	if _, last := t.Inside(list); !list.Exists() || end > last || t.Child(list, end-1).End != end {
		return false
	}
	for at := c.old.First.First; at < c.old.Last.End; at++ {
		if old.IsUnsure(old.Leaf(at)) {
			return true
		}
	}
	return false
}

func (c claim) playsItsPart(old, t *grammar.Tree, run grammar.Run) bool {
	was, now := old.Whole(c.old.First), t.Whole(run.First)
	before, after := old.Parent(was), t.Parent(now)
	if c.isStatement {
		// Its decorators and its redirections must still be its own.
		if was.First < c.old.First.First && now.First == run.First.First ||
			old.Whole(c.old.Last).End > c.old.Last.End && t.Whole(run.Last).End == run.Last.End {
			return false
		}
		isBody := old.Role(was) == grammar.Body
		return t.IsStatement(now) && (t.Role(now) == grammar.Body) == isBody || isBody && now.Kind == grammar.Block ||
			!isBody && (now.Kind == grammar.Clause || now.Kind == grammar.Arm)
	}
	if old.List(before) != grammar.NoList && before.Kind != grammar.Parens {
		return t.List(after) == old.List(before) || before.Kind == grammar.Series || before.Kind == grammar.Tuple
	}
	return run.Length == 1 && grammar.Alike(before.Kind, after.Kind) && (was.First == before.First) == (now.First == after.First)
}

// leavesSound reports whether the tokens on each side of a removal are read as they were.
func (c claim) leavesSound(old, t *grammar.Tree, first, end int) bool {
	before, after := c.old.First.First-1, c.old.Last.End
	if old.Is(after, ";") || old.Is(after, ",") {
		after++
	}
	isSound := func(t *grammar.Tree, token int) bool {
		return token < 0 || token >= t.Count() || !t.IsUnsure(t.Leaf(token))
	}
	startsStatement := func(t *grammar.Tree, token int) bool {
		if token >= t.Count() {
			return false
		}
		list, _ := t.StatementAt(token)
		return list.Exists()
	}
	endsList := end >= t.Count() || t.Class(end) == code.Closer || t.Language().Offside
	wasSound := isSound(old, before) && isSound(old, after)
	return !wasSound || isSound(t, first-1) && isSound(t, end) && isSound(t, first) &&
		(!c.isStatement || !startsStatement(old, after) || startsStatement(t, end) || endsList)
}

// advance takes each site that has failed on to its next repair, and reports whether anything has changed.
// One fault can spoil a whole statement, so where several sites fail in one, they are tried in turn.
func (w *writer) advance(failed [][]*site, isLate bool) (isChanged bool) {
	isFailed := map[*site]bool{}
	isAnySuspect := slices.ContainsFunc(slices.Concat(failed...), func(s *site) bool { return !s.isCleared })
	for _, together := range failed {
		suspects := slices.DeleteFunc(slices.Clone(together), func(s *site) bool { return s.isCleared })
		if len(suspects) == 0 && isAnySuspect && !isLate {
			continue
		} else if len(suspects) == 0 {
			suspects = together[len(together)-1:]
		}
		switch isFailed[suspects[0]] = true; {
		case isLate:
			giveUp(together)
		case len(suspects) == 1:
			w.climb(suspects[0])
		default:
			for _, s := range suspects[1:] {
				s.isWaiting = true
			}
			w.queues = append(w.queues, suspects)
		}
	}
	for i, queue := range w.queues {
		if isLate {
			giveUp(queue[1:])
			w.queues[i], isChanged = nil, true
		} else if !isFailed[queue[0]] && !queue[0].isWaiting {
			queue[0].isCleared, queue[1].isWaiting, w.queues[i], isChanged = true, false, queue[1:], true
		}
	}
	w.queues = slices.DeleteFunc(w.queues, func(queue []*site) bool { return len(queue) < 2 })
	return isChanged || len(failed) > 0
}

func giveUp(sites []*site) {
	for _, s := range sites {
		s.isWaiting, s.refusal = false, "it is one of too many in this text that do not fit at once"
	}
}

// faultAt returns the tokens of the child of a list, in the result, whose reading a site has a part in.
func faultAt(t *grammar.Tree, offset int) (first, end int) {
	token := t.TokenFrom(offset)
	if token == t.Count() {
		return token, token
	}
	first, end, isFound := token, token+1, false
	for n := t.Leaf(token); n.Exists(); n = t.Parent(n) {
		parent := t.Parent(n)
		if isChild := t.List(parent) != grammar.NoList && parent.First < n.First || parent.Kind == grammar.Suite; isChild && !isFound || n.Kind == grammar.Unsure {
			first, end, isFound = n.First, n.End, true
		}
	}
	return first, end
}

// climb gives a site its next repair, or gives it up.
func (w *writer) climb(s *site) {
	if !s.isTried {
		s.isTried, s.ladder = true, w.repairs(s)
	}
	switch {
	case len(s.ladder) > 0:
		s.repair, s.ladder = s.ladder[0], s.ladder[1:]
	case s.fragment == nil:
		s.refusal = "without it, the code around it would not read as it does"
	case s.fragment.Tree == nil && !s.isStatement && s.old.First.Kind.IsExpression():
		s.refusal = "it is an operand, and the template is none"
	default:
		s.refusal = "the result would not read as the template and its holes in that place"
	}
}

// isLoose reports whether a line ends a statement only if the next cannot go on with it, so that a semicolon may be needed.
func isLoose(l *code.Language) bool { return l.NewlineEnds && !l.Offside && !l.Words }

// repairs returns those that may help a site, the least first.
func (w *writer) repairs(s *site) (all []repair) {
	t, first := w.Tree, s.old.First.First
	if list, _ := t.StatementAt(first); isLoose(t.Language()) && list.Exists() {
		all = append(all, repair{semicolon: true})
	}
	if s.fragment == nil {
		return all
	}
	mayLead := len(all) > 0
	if s.isStatement && t.Language().Offside && !t.StartsLine(t.StartOf(first)) {
		all = append(all, repair{ownLine: true})
	} else if s.isStatement {
		all = append(all, repair{terminator: true})
	}
	const mostHoles = 6 // beyond so many, they are only tried together
	var holes []repair
	for i, it := range s.fragment.Items {
		if it.Spelling == nil && len(holes) < mostHoles {
			holes = append(holes, repair{wrapHole: i + 1})
		}
	}
	all = append(append(all, holes...), repair{wrap: true}, repair{plainLayout: true}, repair{wrapHole: allHoles})
	if mayLead {
		all = append(all, repair{semicolon: true, wrap: true})
		for _, r := range holes {
			all = append(all, repair{semicolon: true, wrapHole: r.wrapHole})
		}
	}
	return append(all, repair{wrapHole: allHoles, plainLayout: true}, repair{wrapHole: allHoles, plainLayout: true, wrap: true})
}
