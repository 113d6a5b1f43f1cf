package cli

import (
	"flag"
	"fmt"
	"slices"
	"strings"
)

// Flags reads arguments in GNU's style, and leaves the values to package flag.
// Package pflag would do it all, but it imports net and so links the C library,
// which makes a one-line job a quarter slower.
type Flags struct {
	// StopAtOperand makes everything from the first operand on an operand.
	StopAtOperand bool
	// Advice has, for the flags of other programs, what to do here.
	Advice map[string]string

	set      flag.FlagSet
	options  []*option
	operands []string
	group    Group
}

type option struct {
	long, short string
	takesValue  bool
	// If choices is set, the value may be left out, and is then the first of them.
	choices []string
	// suffix, if set, is the flag that takes what is attached to this one, as in -i.bak.
	suffix string
	given  bool
	group  Group
	pair   *[]string       // takes two values, if it is not nil
	hints  func() []string // values that a shell may offer
}

func (f *Flags) add(long, short string, takesValue bool) *option {
	f.options = append(f.options, &option{long: long, short: short, takesValue: takesValue, group: f.group})
	return f.options[len(f.options)-1]
}

// Bool defines a flag with no value. The short name may be empty. In the usage
// of the others, a word in backquotes names the value.
func (f *Flags) Bool(p *bool, long, short, usage string) *bool {
	f.set.BoolVar(p, long, false, usage)
	f.add(long, short, false)
	return p
}

// String defines a flag whose last value counts.
func (f *Flags) String(p *string, long, usage string) {
	f.set.StringVar(p, long, *p, usage)
	f.add(long, "", true)
}

// Int defines a flag with a number.
func (f *Flags) Int(p *int, long, short, usage string) {
	f.set.IntVar(p, long, *p, usage)
	f.add(long, short, true)
}

// Strings defines a flag whose values all count.
func (f *Flags) Strings(p *[]string, long, short, usage string) {
	f.set.Func(long, usage, func(value string) error {
		*p = append(*p, value)
		return nil
	})
	f.add(long, short, true)
}

// Pair defines a flag with two values.
func (f *Flags) Pair(p *[]string, long, usage string) {
	f.set.String(long, "", usage)
	f.add(long, "", true).pair = p
}

// Hint gives the values that a shell may offer for the latest flag.
func (f *Flags) Hint(values func() []string) { f.options[len(f.options)-1].hints = values }

// Choice defines a flag whose value is one of choices, or the first if it is left out.
func (f *Flags) Choice(p *string, long, usage string, choices ...string) {
	f.set.StringVar(p, long, *p, usage)
	f.add(long, "", true).choices = choices
}

// AllowSuffix lets a value that starts with . or ~ be attached to the latest
// flag, as the value of another.
func (f *Flags) AllowSuffix(other string) { f.options[len(f.options)-1].suffix = "--" + other }

func (o *option) takesSuffix(value string) bool {
	return o != nil && o.suffix != "" && strings.IndexAny(value, ".~") == 0
}

// Given reports whether the flag with the long name was in the arguments.
func (f *Flags) Given(long string) bool {
	return slices.ContainsFunc(f.options, func(o *option) bool { return o.long == long && o.given })
}

// Operands returns the arguments that are not flags.
func (f *Flags) Operands() []string { return f.operands }

func (f *Flags) parse(args []string) error {
	for len(args) > 0 {
		arg := args[0]
		args = args[1:]
		var err error
		switch {
		case arg == "--":
			f.operands, args = append(f.operands, args...), nil
		case strings.HasPrefix(arg, "--"):
			name, value, attached := strings.Cut(arg, "=")
			args, err = f.apply(name, value, attached, args)
		case strings.HasPrefix(arg, "-") && arg != "-":
			args, err = f.applyCluster(arg[1:], args)
		case f.StopAtOperand:
			f.operands, args = append([]string{arg}, args...), nil
		default:
			f.operands = append(f.operands, arg)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// applyCluster applies short flags that share one dash, as in -ne.
func (f *Flags) applyCluster(letters string, args []string) (rest []string, err error) {
	for i, letter := range letters {
		name := "-" + string(letter)
		if o := f.lookup(name); o != nil && (o.takesValue || o.takesSuffix(letters[i+1:])) {
			return f.apply(name, letters[i+1:], i+1 < len(letters), args)
		}
		if _, err := f.apply(name, "", false, nil); err != nil {
			return nil, err
		}
	}
	return args, nil
}

func (f *Flags) lookup(name string) *option {
	for _, o := range f.options {
		if name == "--"+o.long || name == "-"+o.short {
			return o
		}
	}
	return nil
}

// apply sets a flag, taking its value from args if need be, and returns the rest of args.
func (f *Flags) apply(name, value string, attached bool, args []string) ([]string, error) {
	o := f.lookup(name)
	switch {
	case o == nil && f.Advice[name] != "":
		return nil, fmt.Errorf("unknown flag %s; %s", name, f.Advice[name])
	case o == nil:
		return nil, fmt.Errorf("unknown flag %s", name)
	case o.pair != nil:
		if attached {
			args = append([]string{value}, args...)
		}
		if len(args) < 2 || o.given {
			return nil, fmt.Errorf("%s needs two values, and can be given once", name)
		}
		*o.pair, o.given = args[:2], true
		return args[2:], nil
	case o.takesSuffix(value):
		if _, err := f.apply(o.suffix, value, true, nil); err != nil {
			return nil, err
		}
		value = "true"
	case attached && !o.takesValue:
		return nil, fmt.Errorf("%s takes no value", name)
	case !o.takesValue:
		value = "true"
	case attached:
	case o.choices != nil && (len(args) == 0 || !slices.Contains(o.choices, args[0])):
		value = o.choices[0]
	case len(args) == 0:
		return nil, fmt.Errorf("%s needs a value", name)
	default:
		value, args = args[0], args[1:]
	}
	if o.choices != nil && !slices.Contains(o.choices, value) {
		return nil, fmt.Errorf("%s is one of %s, not %q", name, strings.Join(o.choices, ", "), value)
	}
	o.given = true
	if f.set.Set(o.long, value) != nil {
		return nil, fmt.Errorf("%s needs a number, not %q", name, value)
	}
	return args, nil
}
