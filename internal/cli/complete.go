package cli

import (
	"fmt"
	"strings"
)

// completions returns a script that teaches a shell the program's flags.
func (c *Command) completions(shell string) string {
	write := map[string]func(*strings.Builder){
		"bash": c.completeBash, "zsh": c.completeZsh, "fish": c.completeFish,
	}[shell]
	var out strings.Builder
	write(&out)
	return out.String()
}

func (o *option) names() []string {
	if o.short == "" {
		return []string{"--" + o.long}
	}
	return []string{"-" + o.short, "--" + o.long}
}

// values returns those that are known for a flag, with blanks between.
func (o *option) values() string {
	if o.hints != nil {
		return strings.Join(o.hints(), " ")
	}
	return strings.Join(o.choices, " ")
}

func (c *Command) completeBash(out *strings.Builder) {
	fmt.Fprintf(out, "_%s() {\n\tlocal word=$2 flag=$3 words\n", c.name)
	out.WriteString("\t[[ $flag == = ]] && flag=${COMP_WORDS[COMP_CWORD-2]}\n\t[[ $word == = ]] && word=\n\tcase $flag in\n")
	var all []string
	for _, o := range c.options {
		all = append(all, o.names()...)
		if values := o.values(); values != "" {
			fmt.Fprintf(out, "\t%s) words='%s' ;;\n", strings.Join(o.names(), " | "), values)
		}
	}
	fmt.Fprintf(out, "\t*) [[ $word == -* ]] && words='%s' ;;\n\tesac\n", strings.Join(all, " "))
	fmt.Fprintf(out, "\tCOMPREPLY=($(compgen -W \"$words\" -- \"$word\"))\n}\ncomplete -o default -F _%s %[1]s\n", c.name)
}

func (c *Command) completeZsh(out *strings.Builder) {
	quote := strings.NewReplacer("'", `'\''`, "[", `\[`, "]", `\]`, ":", `\:`)
	fmt.Fprintf(out, "#compdef %s\n_%[1]s() {\n_arguments -s -S \\\n", c.name)
	for _, o := range c.options {
		value, usage := c.usage(o)
		var operand string
		switch {
		case o.pair != nil:
			operand = ":old: :new: "
		case o.values() != "":
			operand = ":" + value + ":(" + o.values() + ")"
		case o.takesValue:
			operand = ":" + value + ":_files"
		}
		for _, name := range o.names() {
			if o.takesValue && o.pair == nil {
				name += map[bool]string{true: "=", false: "+"}[len(name) > 2]
			}
			fmt.Fprintf(out, "\t'*%s[%s]%s' \\\n", name, quote.Replace(usage), operand)
		}
	}
	// In zsh's fpath this file is the body of the function; sourced, it must name that itself.
	out.WriteString("\t'*:file:_files'\n}\n")
	fmt.Fprintf(out, "if [[ -z $compstate[context] ]] && (( $+functions[compdef] )); then compdef _%s %[1]s; else _%[1]s \"$@\"; fi\n", c.name)
}

func (c *Command) completeFish(out *strings.Builder) {
	quote := strings.NewReplacer("'", `\'`, `\`, `\\`)
	for _, o := range c.options {
		_, usage := c.usage(o)
		fmt.Fprintf(out, "complete -c %s -l %s -d '%s'", c.name, o.long, quote.Replace(usage))
		if o.short != "" {
			out.WriteString(" -s " + o.short)
		}
		if values := o.values(); values != "" {
			fmt.Fprintf(out, " -x -a '%s'", values)
		} else if o.takesValue {
			out.WriteString(" -r")
		}
		out.WriteByte('\n')
	}
}
