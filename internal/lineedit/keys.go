package lineedit

import (
	"io"
	"strings"
	"time"
)

type action uint8

const (
	insert action = iota
	nothing
	enter
	interrupt
	suspend
	null
	quote
	redraw

	left
	right
	wordLeft
	wordRight
	home
	end
	up
	down

	erase
	eraseWord
	eraseToStart
	eraseToEnd
	deleteNext
	deleteOrEnd
	transpose
	yank
)

// A key is an action, with the bytes that stood for it.
type key struct {
	action action
	text   string
}

const escape, startOfPaste, endOfPaste = "\x1b", "\x1b[200~", "\x1b[201~"

// controls has the actions of the control keys. The others are text.
var controls = [...]action{
	0: null, 'A' - '@': home, 'B' - '@': left, 'C' - '@': interrupt, 'D' - '@': deleteOrEnd, 'E' - '@': end,
	'F' - '@': right, '\b': erase, '\n': enter, 'K' - '@': eraseToEnd, 'L' - '@': redraw, '\r': enter,
	'N' - '@': down, 'P' - '@': up, 'T' - '@': transpose, 'U' - '@': eraseToStart, 'V' - '@': quote,
	'W' - '@': eraseWord, 'Y' - '@': yank, 'Z' - '@': suspend, 0x7f: erase,
}

// escaped returns the action of what follows an escape. Terminals differ in what they send.
func escaped(sequence string) action {
	switch sequence {
	case "[A", "OA":
		return up
	case "[B", "OB":
		return down
	case "[C", "OC":
		return right
	case "[D", "OD":
		return left
	case "[H", "OH", "[1~", "[7~":
		return home
	case "[F", "OF", "[4~", "[8~":
		return end
	case "[3~":
		return deleteNext
	case "b", "[1;3D", "[1;5D":
		return wordLeft
	case "f", "[1;3C", "[1;5C":
		return wordRight
	case "\x7f":
		return eraseWord
	}
	if len(sequence) > 1 && strings.ContainsAny(sequence[len(sequence)-1:], "~ABCDEFHMPQRSZ") {
		return nothing // another key, where a colour or the like is text
	}
	return insert
}

// A keyboard turns what a terminal sends into keys.
type keyboard struct {
	src         io.Reader
	pasted      string // is all text, but for its line ends
	held        string // a byte that was read too soon
	afterReturn bool
}

// readByte reads no further, so that what is typed ahead is left for a shell command.
func (k *keyboard) readByte() (b string, err error) {
	if k.held != "" {
		b, k.held = k.held, ""
		return b, nil
	}
	var one [1]byte
	_, err = io.ReadFull(k.src, one[:])
	return string(one[:]), err
}

func (k *keyboard) next() (key, error) {
	if k.pasted != "" {
		return k.nextPasted(), nil
	}
	asked := time.Now()
	b, err := k.readByte()
	// A newline that is already waiting after a carriage return ends the same line.
	const together = 30 * time.Millisecond
	endsPair := b == "\n" && k.afterReturn && time.Since(asked) < together
	switch k.afterReturn = b == "\r"; {
	case err != nil || endsPair:
		return key{action: nothing}, err
	case b == escape:
		return k.sequence()
	case int(b[0]) >= len(controls):
		return key{insert, b}, nil
	case controls[b[0]] == quote:
		b, err = k.readByte()
		return key{insert, b}, err
	}
	return key{controls[b[0]], b}, nil
}

func (k *keyboard) nextPasted() (next key) {
	switch i := strings.IndexAny(k.pasted, "\r\n"); {
	case i < 0:
		next = key{insert, k.pasted}
	case i > 0:
		next = key{insert, k.pasted[:i]}
	case strings.HasPrefix(k.pasted, "\r\n"):
		next = key{enter, "\r\n"}
	default:
		next = key{enter, k.pasted[:1]}
	}
	k.pasted = k.pasted[len(next.text):]
	return next
}

// sequence reads what follows an escape.
func (k *keyboard) sequence() (key, error) {
	const longest = 16
	var sequence string
	for isOver := false; !isOver && len(sequence) < longest; {
		b, err := k.readByte()
		if err != nil {
			return key{}, err
		}
		if b < " " { // a key of its own
			k.held = b
			return key{insert, escape + sequence}, nil
		}
		sequence += b
		isOver = sequence != "[" && sequence != "O" && sequence != "[[" && (sequence[0] != '[' || b >= "@")
	}
	if escape+sequence == startOfPaste {
		return key{action: nothing}, k.readPaste()
	}
	return key{escaped(sequence), escape + sequence}, nil
}

// readPaste takes all of one now, since between lines the terminal would act on its control characters.
func (k *keyboard) readPaste() error {
	var pasted strings.Builder
	for !strings.HasSuffix(pasted.String(), endOfPaste) {
		b, err := k.readByte()
		if err != nil {
			return err
		}
		pasted.WriteString(b)
	}
	k.pasted = strings.TrimSuffix(pasted.String(), endOfPaste)
	return nil
}
