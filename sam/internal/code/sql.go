package code

import "math"

// sqlDialects returns SQL as the standard has it, with PostgreSQL's and MySQL's readings as its dialects.
func sqlDialects() *Language {
	dialect := func(comments []comment, quotes []quote, more hooks) *Language {
		comments = append(comments, comment{open: "--"})
		return &Language{Name: "sql", files: ".sql", operators: "<>", comments: comments, quotes: quotes, hooks: more}
	}
	single := quote{open: "'", close: "'", doubles: true, multiline: true, prefixes: "n x b"}
	escaping := single
	escaping.escapes, escaping.prefixes = true, "n x b e"
	double := escaping
	double.open, double.close = `"`, `"`

	block, nesting := comment{open: "/*", close: "*/"}, comment{open: "/*", close: "*/", nests: true}
	usual := hooks{"\"`": (*scanner).quotedName, "'": (*scanner).sqlEscapedString}
	standard := dialect([]comment{block}, []quote{single, escaping}, usual)
	standard.dialects = []*Language{
		dialect([]comment{nesting}, standard.quotes, usual),
		dialect([]comment{block, {open: "#"}}, []quote{escaping, double}, hooks{"`": (*scanner).quotedName}),
	}
	return standard
}

// quotedName reads one of SQL's, which is code whatever it holds.
func (s *scanner) quotedName() bool {
	return s.through(inert, s.pos, s.pos+1, string(s.text[s.pos:s.pos+1]))
}

// sqlEscapedString starts an E'…', in which a backslash quotes.
func (s *scanner) sqlEscapedString() bool {
	word := s.wordBefore(s.pos)
	return len(word) == 1 && word[0]|0x20 == 'e' && s.openString(&s.language.quotes[1], word)
}

// oddities counts the signs that a text of SQL has been read in the wrong dialect. The Source is nil if it did not scan.
func oddities(s *Source) (n int) {
	if s == nil {
		return math.MaxInt
	}
	for _, part := range s.stretches {
		// A quote that was taken to end a string was within it, or started one.
		end := int(part.end)
		if part.kind != Comment && s.at(end-2) == '\\' && !isOneOf(s.at(end), "\x00,;)|"+spaces) {
			n++
		}
		// In the middle of a statement, #> and #- are operators, and #t is a table. Taking them for comments would lose code.
		start := int(part.start)
		isInStatement := !s.StartsLine(start) && s.at(s.skipBack(start, blanks)-1) != ';'
		if part.kind == Comment && s.text[start] == '#' && isInStatement && (IsWordByte(s.at(start+1)) || isOneOf(s.at(start+1), ">-")) {
			return math.MaxInt
		}
	}
	for piece := range s.codeBetween(s.start, len(s.text)) {
		for i := piece.Start; i < piece.End; i++ {
			switch next := s.at(i + 1); s.text[i] {
			case '*': // SELECT */* all */ has none
				if next == '/' && i+1 < piece.End {
					n++
				}
			case '#': // elsewhere it is an operator, or starts the name of a temporary table
				if s.StartsLine(i) && (IsSpace(next) || next == '#' || next == '-') || s.at(s.skipBack(i, blanks)-1) == ';' {
					n++
				}
			case '\\': // a line that starts with one is for the client
				if next == '\'' || next == '"' {
					n++
				}
			}
		}
	}
	if !s.balances('(') {
		n++
	}
	return n
}
