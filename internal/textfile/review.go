package textfile

import "cmp"

// A review is what an Input has seen of its text, and what it has said about that.
type review struct {
	examiner   examiner
	ends       Ends // of what has passed, if it is watched
	isUnjudged bool // it is a pipe whose first line was too long to wait for
	reviewed   int  // how many files' starts have been
	examined   int  // the number of the file that the examiner is in
	warned     map[string]bool
	fault      error // from Warn
}

// reviewStarts warns of the first bytes of the files that have been opened since it last did.
func (in *Input) reviewStarts() {
	for ; in.reviewed < len(in.src.starts); in.reviewed++ {
		if start := in.src.starts[in.reviewed]; in.src.begun || in.reviewed+1 < len(in.src.starts) {
			in.doubt(start.path, start.doubts)
		} else {
			return
		}
	}
}

// reviewPart looks for doubts in the text as it passes.
func (in *Input) reviewPart(text []byte, isLast bool) {
	if in.Watched && !in.Form.CRLF || in.isUnjudged {
		in.ends.Write(text)
	}
	if in.arriving == nil && in.examined != len(in.src.starts) { // each file has its own doubts
		in.examiner.found, in.examined = Doubts{}, len(in.src.starts)
	}
	found := in.examiner.examine(text, isLast)
	if in.arriving != nil { // src is in use
		return
	}
	in.reviewStarts()
	found.LateCRLF = in.isUnjudged && in.ends.CRLF
	in.doubt(in.src.path, found)
}

// reviewHeld warns of each file of a text that is held.
func (in *Input) reviewHeld() {
	starts := in.src.starts
	if len(starts) == 1 || in.Form.CRLF { // which has moved the starts, and leaves no doubt about line ends
		in.doubt(in.onlyPath(), in.src.Doubts(in.text))
		return
	}
	for i, start := range starts {
		end := len(in.text)
		if i+1 < len(starts) {
			end = starts[i+1].bytes
		}
		in.doubt(start.path, in.src.Doubts(in.text[start.bytes:end]))
	}
}

// reviewAhead warns now of what can be seen ahead.
func (in *Input) reviewAhead() {
	e := examiner{Options: in.examiner.Options}
	if e.LineEnd = e.LineEnd && !in.Form.CRLF; !e.matters() {
		return
	}
	if in.rereadable {
		in.reread(func(part []byte) bool { return e.examine(part, false) != Doubts{MixedEnds: true, InvalidUTF8: true} })
	} else {
		for _, part := range in.ahead {
			e.examine(part, false)
		}
	}
	in.doubt(in.onlyPath(), e.examine(nil, in.lines.isSure))
}

// doubt gives the warning that is due, unless the file has had one.
func (in *Input) doubt(path string, d Doubts) {
	warning := in.examiner.Warning(d)
	if warning != "" && !in.warned[path] && (d.UnmarkedUTF16 || !in.SkipsBinary || !in.IsBinary()) {
		in.fault = cmp.Or(in.fault, in.warn(path, warning))
	}
}

func (in *Input) warn(path, warning string) error {
	if in.warned == nil {
		in.warned = map[string]bool{}
	}
	if in.warned[path] = true; in.Warn == nil {
		return nil
	}
	return in.Warn(path, warning)
}

// Changed is told that the script has changed the text, and what line ends it
// left. It gives the warning that is due, if there has been none.
func (in *Input) Changed(after Ends) error {
	if len(in.warned) > 0 {
		return nil
	}
	if in.isHeld && !in.Form.CRLF {
		in.ends = EndsOf(in.text)
	}
	if warning := in.src.ChangeWarning(in.ends, func() Ends { return after }); warning != "" {
		return in.warn(in.onlyPath(), warning)
	}
	return nil
}

// onlyPath returns the path of the one file, or "" if there are several.
func (in *Input) onlyPath() string {
	if len(in.Paths) > 1 {
		return ""
	}
	return in.Paths[0]
}
