package code

import (
	"maps"
	"sync"
)

const commonOperators = "== != <= >= && || << >> += -= *= /= %= &= |= ^= <<= >>= -> :: ..."

type hooks = map[string]func(*scanner) bool

var languages = sync.OnceValue(func() []*Language {
	slashes := []comment{{open: "//"}, {open: "/*", close: "*/"}}
	hash := []comment{{open: "#"}}
	double, single := quote{open: `"`, close: `"`, escapes: true}, quote{open: "'", close: "'", escapes: true}
	long := func(q quote) quote {
		q.multiline = true
		return q
	}
	triple := func(q quote) quote {
		q.open, q.close = q.open+q.open+q.open, q.close+q.close+q.close
		return long(q)
	}
	prefixed := func(prefixes string, q quote) quote {
		q.prefixes = prefixes
		return q
	}
	python := func(q quote) quote {
		q.interpolate, q.starts, q.only = (*scanner).pythonField, `{}\`, "fFtT"
		return prefixed("r u b f t br rb fr rf tr rt", q)
	}
	lua := func(q quote) quote {
		q.interpolate, q.starts = (*scanner).luaSkip, `\`
		return q
	}
	c := func(name, aliases, files string, isPlusPlus bool) *Language {
		return &Language{
			Name: name, aliases: aliases, files: files, angles: isPlusPlus,
			arrow: true, nameBytes: "$", operators: "++ -- ## <=>",
			comments: []comment{{open: "//", continues: true}, slashes[1]},
			quotes:   []quote{prefixed("l u u8", double), prefixed("l u u8", single)},
			hooks:    hooks{`"'`: (*scanner).cQuote, "#": (*scanner).cDirective},
		}
	}
	script := func(name, aliases, files, interpreters string, more hooks) *Language {
		template := quote{open: "`", close: "`", escapes: true, multiline: true,
			interpolate: (*scanner).substitution, starts: "$"}
		l := &Language{
			Name: name, aliases: aliases, files: files, interpreters: interpreters, nameBytes: "$#", NewlineEnds: true,
			operators: "++ -- === !== => ** **= >>> >>>= ?. ?? ??= &&= ||=", angles: name != "javascript",
			comments: slashes, quotes: []quote{double, single, template},
			hooks: hooks{"/": (*scanner).regexpLiteral, "(){}": (*scanner).scriptBracket, "#": (*scanner).hashBang},
		}
		maps.Copy(l.hooks, more)
		return l
	}
	jsx := hooks{"<": (*scanner).element}

	return []*Language{
		c("c", "", ".c", false),
		c("cpp", "c++", ".cc .cpp .cxx .c++ .h .hh .hpp .hxx .h++ .ipp .tcc .inl .cu", true),
		script("javascript", "", ".js .jsx .mjs .cjs", "node nodejs bun", jsx),
		script("typescript", "", ".ts .mts .cts", "deno ts-node tsx", nil),
		script("tsx", "", ".tsx", "", jsx),
		{
			Name: "go", aliases: "golang", files: ".go", operators: "++ -- := <- &^ &^=", NewlineEnds: true,
			comments: slashes, quotes: []quote{double, single, {open: "`", close: "`", multiline: true}},
		},
		{
			Name: "java", files: ".java", nameBytes: "$", operators: "++ -- >>> >>>=", angles: true,
			comments: slashes, quotes: []quote{triple(double), double, single},
		},
		{
			Name: "rust", files: ".rs", operators: "=> .. ..=", angles: true, closures: true,
			comments: []comment{slashes[0], {open: "/*", close: "*/", nests: true}},
			quotes:   []quote{prefixed("b c", long(double)), prefixed("b", single)},
			hooks:    hooks{`"`: (*scanner).rustRawString, "'": (*scanner).lifetime},
		},
		{
			Name: "python", files: ".py .pyi .pyw", interpreters: "python pypy", NewlineEnds: true, Offside: true,
			operators: "** **= // //= := @=", spans: map[string]string{"lambda": ":", "for": "in"},
			comments: hash, quotes: []quote{python(triple(double)), python(triple(single)), python(double), python(single)},
		},
		{
			Name: "sh", aliases: "shell", files: ".sh .bash .ksh .bashrc .profile .bash_profile",
			interpreters: "sh bash dash ksh ash",
			operators:    ";; =~ <<< >& <&", NewlineEnds: true, nameBytes: "$-./:+@%*?~^#", Words: true,
			quotes: []quote{
				{open: `"`, close: `"`, escapes: true, multiline: true, interpolate: (*scanner).expansion, starts: "$`"},
				{open: "$'", close: "'", escapes: true, multiline: true},
			},
			hooks: hooks{"\\'\"`$#(){}<;\ncei": (*scanner).shell},
		},
		{
			Name: "rc", interpreters: "rc", NewlineEnds: true,
			comments: hash, quotes: []quote{{open: "'", close: "'", doubles: true, multiline: true}},
			hooks: hooks{"<\n": (*scanner).rcHereDocument, "$\\": (*scanner).rcPlain},
		},
		{
			Name: "lua", files: ".lua", interpreters: "lua luajit", operators: "~= .. //", NewlineEnds: true,
			comments: []comment{{open: "--"}}, quotes: []quote{lua(double), lua(single)},
			hooks: hooks{"-[": (*scanner).luaLongBracket, "#": (*scanner).hashBang},
		},
		sqlDialects(),
		{
			Name: "lisp", aliases: "scheme clojure elisp", files: ".lisp .lsp .el .scm .rkt .clj .cljs",
			interpreters: "sbcl guile",
			nameBytes:    "-+*/<>=!?%&:", comments: []comment{{open: ";"}, {open: "#|", close: "|#", nests: true}},
			quotes: []quote{long(double)}, hooks: hooks{`\`: (*scanner).lispCharacter},
		},
		{
			Name: "tex", aliases: "latex", files: ".tex .sty .ltx", Prose: true,
			comments: []comment{{open: "%"}}, hooks: hooks{`\`: (*scanner).texEscape},
		},
		{Name: "json", files: ".json .jsonc .jsonl", comments: slashes, quotes: []quote{double}},
		{
			Name: "toml", files: ".toml", nameBytes: "-", NewlineEnds: true, comments: hash,
			quotes: []quote{triple(double), triple(quote{open: "'", close: "'"}), double, {open: "'", close: "'"}},
			hooks:  hooks{`"'`: (*scanner).tomlExtraQuote},
		},
		{
			Name: "css", files: ".css", nameBytes: "-", comments: slashes[1:], quotes: []quote{double, single},
			hooks: hooks{"(": (*scanner).cssURL, `\`: (*scanner).escape},
		},
	}
})
