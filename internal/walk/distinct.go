package walk

import (
	"io/fs"
	"iter"
	"os"
	"slices"
)

// Distinct passes on the first entry for each file, however it is named or
// linked, with what the file was before anyone read it.
func Distinct(entries iter.Seq[Entry]) iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		seen := map[uint64][]fs.FileInfo{}
		for e := range entries {
			if e.Err == nil && e.Path != "-" {
				e.Info, e.Err = os.Stat(e.Path)
			}
			if e.Info != nil {
				key := identityHint(e.Info)
				if slices.ContainsFunc(seen[key], func(other fs.FileInfo) bool { return os.SameFile(e.Info, other) }) {
					continue
				}
				seen[key] = append(seen[key], e.Info)
			}
			if !yield(e) {
				return
			}
		}
	}
}
