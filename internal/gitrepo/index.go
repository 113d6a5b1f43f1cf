package gitrepo

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
)

var errDamaged = errors.New("cut short or damaged")

// readIndex returns the paths in a repository's index, as gitformat-index(5) lays it out.
// With an error, they are those that could be read.
func readIndex(gitDir string, hashSize int) ([]string, error) {
	names, link, err := readOneIndex(filepath.Join(gitDir, "index"), hashSize)
	if errors.Is(err, fs.ErrNotExist) { // nothing has been added yet
		return nil, nil
	}
	if len(link) < hashSize || len(bytes.Trim(link[:hashSize], "\x00")) == 0 {
		return names, err
	}
	// A split index amends a shared one. An entry of its own with no name only replaces another.
	shared, _, err := readOneIndex(filepath.Join(gitDir, "sharedindex."+hex.EncodeToString(link[:hashSize])), hashSize)
	deleted := parseBitmap(link[hashSize:], len(shared))
	for i, name := range shared {
		if !deleted[i] {
			names = append(names, name)
		}
	}
	return names, err
}

func readOneIndex(path string, hashSize int) (names []string, link []byte, err error) {
	data, err := ReadRegular(path)
	if err == nil {
		names, link, err = parseIndex(data, hashSize)
	}
	if err != nil {
		return names, nil, fmt.Errorf("%s: %w", filepath.Clean(path), err)
	}
	return names, link, nil
}

// parseIndex returns the names of the entries, as far as they can be read, and
// the extension that links to a shared index.
func parseIndex(data []byte, hashSize int) (names []string, link []byte, err error) {
	const header, statSize, extendedFlag = 12, 40, 0x4000
	if len(data) < header || string(data[:4]) != "DIRC" {
		return nil, nil, errDamaged
	}
	version, count := binary.BigEndian.Uint32(data[4:]), binary.BigEndian.Uint32(data[8:])
	if version < 2 || version > 4 {
		return nil, nil, fmt.Errorf("unknown version %d", version)
	}
	data = data[header:]
	previous := ""
	for range count {
		at := statSize + hashSize + 2
		if len(data) < at+2 {
			return names, nil, errDamaged
		}
		if binary.BigEndian.Uint16(data[at-2:])&extendedFlag != 0 {
			at += 2
		}
		kept := ""
		if version >= 4 { // a name is the one before, less some bytes, and then more
			dropped, width := offsetNumber(data[at:])
			kept, at = previous[:len(previous)-min(dropped, len(previous))], at+width
		}
		length := bytes.IndexByte(data[at:], 0)
		if length < 0 {
			return names, nil, errDamaged
		}
		previous = kept + string(data[at:at+length])
		names = append(names, previous)
		end := at + length + 1
		if version < 4 {
			end = (end + 7) &^ 7
		}
		data = data[min(end, len(data)):]
	}
	for len(data) >= 8+hashSize {
		size := int(min(uint64(binary.BigEndian.Uint32(data[4:])), uint64(len(data)-8)))
		if string(data[:4]) == "link" {
			link = data[8 : 8+size]
		}
		data = data[8+size:]
	}
	if len(data) != hashSize { // its checksum
		return names, nil, errDamaged
	}
	return names, link, nil
}

// offsetNumber reads a number in git's variable width.
func offsetNumber(data []byte) (n, width int) {
	const maxWidth = 4
	for i, c := range data[:min(len(data), maxWidth)] {
		n, width = n<<7|int(c&0x7f), i+1
		if c < 0x80 {
			break
		}
		n++
	}
	return n, width
}

// parseBitmap returns the first bits of an EWAH bitmap. Each of its markers gives
// a run of words that are all one bit, and the number of plain words after it.
func parseBitmap(data []byte, size int) []bool {
	var bits []bool
	if len(data) >= 8 {
		words := min(uint64(binary.BigEndian.Uint32(data[4:])), uint64(len(data)-8)/8)
		data = data[8 : 8+8*words]
	}
	for plain := uint64(0); len(data) >= 8 && len(bits) < size; data = data[8:] {
		word := binary.BigEndian.Uint64(data)
		if plain > 0 {
			for i := range 64 {
				bits = append(bits, word>>i&1 != 0)
			}
			plain--
			continue
		}
		for range min(64*(word>>1&0xffffffff), uint64(size)) {
			bits = append(bits, word&1 != 0)
		}
		plain = word >> 33
	}
	return append(bits, make([]bool, max(size-len(bits), 0))...)
}
