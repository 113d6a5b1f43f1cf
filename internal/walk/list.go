package walk

import (
	"strings"
)

// FilePath returns a file's path in a form that cannot mean the standard input.
func FilePath(path string) string {
	if path == "-" {
		return "./-"
	}
	return path
}

// SplitList returns the paths in a list, which NULs separate if it has any, and else newlines.
func SplitList(list string) (paths []string) {
	separator := "\x00"
	if !strings.Contains(list, separator) {
		list, separator = strings.ReplaceAll(list, "\r\n", "\n"), "\n"
	}
	for each := range strings.SplitSeq(list, separator) {
		if each != "" {
			paths = append(paths, FilePath(each))
		}
	}
	return paths
}
