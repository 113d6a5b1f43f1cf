package code

import "bytes"

// texLongest bounds the search for the end of a command's argument, which is on its line.
const texLongest = 2048

// texEscape reads a backslash, and what it quotes or the verbatim text that its command takes.
func (s *scanner) texEscape() bool {
	end := s.pos + 1
	for isLetter(s.at(end)) {
		end++
	}
	switch string(s.text[s.pos+1 : end]) {
	case "verb", "Verb", "lstinline":
		if s.texInline(end) {
			return true
		}
	case "url", "href", "nolinkurl", "path":
		if s.texAddress(end) {
			return true
		}
	case "begin":
		name, _, closed := bytes.Cut(s.texLine(end), []byte("}"))
		if closed && listed("{verbatim {verbatim* {Verbatim {lstlisting {minted", string(name)) {
			return s.through(String, s.pos, s.pos, `\end`+string(name)+"}")
		}
	}
	return s.escape()
}

// texLine returns what is left of a line from an offset on, or the start of that.
func (s *scanner) texLine(from int) []byte {
	rest := s.text[min(from, len(s.text)):min(from+texLongest, len(s.text))]
	return rest[:endOfLine(rest, 0)]
}

// texInline reads the text between two of a delimiter as a string, with its command.
func (s *scanner) texInline(delimiter int) bool {
	if s.at(delimiter) == '*' {
		delimiter++
	}
	closer := s.at(delimiter)
	if closer == '{' && !s.has(s.pos, `\verb`) {
		closer = '}'
	} else if IsWordByte(closer) || closer == '[' && !s.has(s.pos, `\verb`) {
		return false
	}
	i := bytes.IndexByte(s.texLine(delimiter+1), closer)
	return i >= 0 && s.note(String, s.pos, delimiter+i+2, 1)
}

// texAddress reads one in braces, in which a percent sign starts no comment.
func (s *scanner) texAddress(open int) bool {
	address, _, closed := bytes.Cut(s.texLine(open), []byte("}"))
	if !closed || s.at(open) != '{' || bytes.IndexByte(address, '%') < 0 {
		return false
	}
	s.pos = open + len(address)
	return true
}
