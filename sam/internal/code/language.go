// Package code reads programs just enough to edit them: it tells comments and
// strings from code, pairs brackets, and matches patterns with holes. It knows no script.
package code

import (
	"bytes"
	"fmt"
	"path"
	"slices"
	"strings"
	"sync"
)

// A Language says which bytes of a text are comment, which are string, and which are code.
type Language struct {
	Name string
	// Each of these is a list with blanks between. Files are extensions or whole names.
	aliases, files, interpreters string

	comments []comment
	quotes   []quote // where one starts as another does, the longer is first
	// A hook is tried first at each of its bytes, for what a table cannot say. It
	// reports whether it has moved on.
	hooks map[string]func(*scanner) bool
	// dialects are other ways to read its files, which only their text can decide between.
	dialects []*Language

	nameBytes   string            // that a name may hold, besides letters, digits and _
	operators   string            // besides the common ones
	spans       map[string]string // words that bracket what lies between them, as lambda and : do
	angles      bool              // types take arguments between < and >
	closures    bool              // parameters may stand between bars
	arrow       bool              // -> picks a member
	NewlineEnds bool              // a newline can end a statement
	Offside     bool              // and outside brackets it always does
	Words       bool              // an operand runs to the next blank or redirection, and [[ is one bracket
	Prose       bool              // brackets need not nest, as in [0, 1)

	prepare   sync.Once
	special   [256]bool // something other than plain code may start here
	hook      [256]func(*scanner) bool
	inName    [256]bool
	opensList [256]bool     // a group that has no brackets may start so
	longer    [256][]string // the operators that start with each byte, the longest first
}

type comment struct {
	open, close string // with no close, it ends before the newline
	nests       bool
	continues   bool // past a newline that follows a backslash
}

type quote struct {
	open, close string
	prefixes    string // the words that may be joined to its start
	escapes     bool   // a backslash quotes the next character
	doubles     bool   // so does a closing quote, if that is another
	multiline   bool
	// interpolate, if set, is tried within the string at each of the bytes in starts.
	interpolate func(*scanner) bool
	starts      string
	only        string // if set, the letters of which the prefix needs one for that
}

// ready returns l with its tables made.
func (l *Language) ready() *Language {
	l.prepare.Do(func() {
		for _, c := range l.comments {
			l.special[c.open[0]] = true
		}
		for _, q := range l.quotes {
			l.special[q.open[0]] = true
		}
		for starts, hook := range l.hooks {
			for _, b := range []byte(starts) {
				l.special[b], l.hook[b] = true, hook
			}
		}
		for b := range l.inName {
			l.inName[b] = IsWordByte(byte(b)) || strings.IndexByte(l.nameBytes, byte(b)) >= 0
		}
		for word := range l.spans {
			l.opensList[word[0]] = true
		}
		l.opensList['<'], l.opensList['|'] = l.angles, l.closures
		operators := strings.Fields(commonOperators + " " + l.operators)
		slices.SortStableFunc(operators, func(a, b string) int { return len(b) - len(a) })
		for _, op := range operators {
			l.longer[op[0]] = append(l.longer[op[0]], op)
		}
	})
	return l
}

func listed(list, word string) bool {
	for each := range strings.FieldsSeq(list) {
		if each == word {
			return true
		}
	}
	return false
}

// Names returns those of the languages, in order.
func Names() (names []string) {
	for _, l := range languages() {
		names = append(names, l.Name)
	}
	slices.Sort(names)
	return names
}

// Lookup returns the language with a name, or with files of that extension.
func Lookup(name string) (*Language, error) {
	lower := strings.ToLower(name)
	for _, l := range languages() {
		if l.Name == lower || listed(l.aliases, lower) || listed(l.files, "."+lower) {
			return l.ready(), nil
		}
	}
	return nil, fmt.Errorf("no language is named %q; there are %s", name, strings.Join(Names(), ", "))
}

var byFile = sync.OnceValue(func() map[string]*Language {
	all := map[string]*Language{}
	for _, l := range languages() {
		for file := range strings.FieldsSeq(l.files) {
			all[file] = l
		}
	}
	return all
})

// Of returns the language of a file, by its name or else its #! line, or nil.
func Of(name string, text []byte) *Language {
	name = strings.ToLower(name[strings.LastIndexAny(name, `/\`)+1:])
	for _, key := range []string{name, path.Ext(name)} {
		if l := byFile()[key]; l != nil {
			return l.ready()
		}
	}
	if program := interpreter(text); program != "" {
		for _, l := range languages() {
			if listed(l.interpreters, program) {
				return l.ready()
			}
		}
	}
	return nil
}

// interpreter returns the program that a #! line names, less its version.
func interpreter(text []byte) string {
	const longestLine = 256
	line, _, _ := bytes.Cut(text[:min(len(text), longestLine)], []byte("\n"))
	line, found := bytes.CutPrefix(line, []byte("#!"))
	if !found {
		return ""
	}
	for word := range strings.FieldsSeq(string(line)) {
		if program := path.Base(word); program != "env" && word[0] != '-' && !strings.Contains(word, "=") {
			return strings.TrimRight(program, "0123456789.")
		}
	}
	return ""
}

func IsWordByte(b byte) bool          { return b == '_' || IsDigit(b) || isLetter(b) || b >= 0x80 }
func isLetter(b byte) bool            { return 'a' <= b|0x20 && b|0x20 <= 'z' }
func IsDigit(b byte) bool             { return '0' <= b && b <= '9' }
func IsSpace(b byte) bool             { return b == ' ' || '\t' <= b && b <= '\r' }
func isOneOf(b byte, set string) bool { return strings.IndexByte(set, b) >= 0 }

// All returns the languages, the least used first.
func All() (all []*Language) {
	for _, l := range slices.Backward(languages()) {
		all = append(all, l.ready())
	}
	return all
}

// HasBackslashes reports whether they are a part of l's code.
func (l *Language) HasBackslashes() bool { return l.special['\\'] }

// Fuses reports whether two bytes, if nothing parts them, may be in one token or start a comment.
func (l *Language) Fuses(a, b byte) bool {
	pair := string([]byte{a, b})
	return l.inName[a] && l.inName[b] ||
		slices.ContainsFunc(l.longer[a], func(op string) bool { return op[:2] == pair }) ||
		slices.ContainsFunc(l.comments, func(c comment) bool { return c.open == pair })
}
