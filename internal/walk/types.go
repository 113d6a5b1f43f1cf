package walk

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/sam9-tools/sam9/sam"
)

// otherFiles has the extensions and names of the types that are not languages,
// and those that people expect of a language besides its own.
var otherFiles = map[string]string{
	"c": ".h", "typescript": ".tsx", "sh": ".zsh", "rc": ".rc", "tex": ".cls .bib",
	"asm": ".s .asm", "awk": ".awk", "cmake": ".cmake cmakelists.txt", "csharp": ".cs", "csv": ".csv .tsv",
	"dart": ".dart", "docker": "dockerfile .dockerfile", "haskell": ".hs", "html": ".html .htm",
	"kotlin": ".kt .kts", "make": ".mk makefile gnumakefile mkfile", "markdown": ".md .markdown", "perl": ".pl .pm",
	"php": ".php", "proto": ".proto", "rst": ".rst", "ruby": ".rb gemfile rakefile", "sass": ".scss .sass", "scala": ".scala",
	"swift": ".swift", "txt": ".txt", "vue": ".vue", "xml": ".xml .xsd .xsl", "yaml": ".yaml .yml", "zig": ".zig",
}

// dialects has the other names of a language that stand for only some of its files.
var dialects = map[string]string{"clojure": ".clj .cljs .cljc", "elisp": ".el", "scheme": ".scm .ss .sld .rkt"}

// Types returns the names of the types of file, in order. An extension also names its type.
func Types() []string {
	return slices.Compact(slices.Sorted(slices.Values(slices.AppendSeq(sam.Languages(), maps.Keys(otherFiles)))))
}

func typeNamed(name string) string {
	if slices.Contains(Types(), name) || dialects[name] != "" {
		return name
	}
	if language := sam.LanguageNamed(name); language != "" {
		return language
	}
	for each, files := range otherFiles {
		if slices.Contains(strings.Fields(files), "."+name) {
			return each
		}
	}
	return ""
}

// typeTest returns whether a file's name is of one of some types, or nil if none is given.
func typeTest(names []string) (func(file string) bool, error) {
	if len(names) == 0 {
		return nil, nil
	}
	var types, files []string
	for name := range strings.SplitSeq(strings.ToLower(strings.Join(names, ",")), ",") {
		each := typeNamed(name)
		if each == "" {
			return nil, fmt.Errorf("no type is named %q; there are %s", name, strings.Join(Types(), ", "))
		}
		types, files = append(types, each), append(files, strings.Fields(cmp.Or(dialects[each], otherFiles[each]))...)
	}
	return func(file string) bool {
		file = strings.ToLower(file)
		return slices.Contains(types, sam.LanguageOf(file, nil)) ||
			slices.Contains(files, file) || slices.Contains(files, path.Ext(file))
	}, nil
}
