package walk

import (
	"runtime"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// Expand replaces each path that has a * or a ? with the paths that it matches,
// on Windows, whose shells leave that to programs. No name there holds either.
func Expand(paths []string) []string {
	if runtime.GOOS != "windows" {
		return paths
	}
	var all []string
	for _, path := range paths {
		var matches []string
		if strings.ContainsAny(strings.TrimPrefix(path, `\\?\`), "*?") {
			glob := strings.NewReplacer("[", "[[]", "{", "[{]", "}", "[}]").Replace(path)
			matches, _ = doublestar.FilepathGlob(glob, doublestar.WithCaseInsensitive())
		}
		if matches == nil {
			matches = []string{path}
		}
		all = append(all, matches...)
	}
	return all
}
