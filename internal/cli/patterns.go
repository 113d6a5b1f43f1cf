package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/sam9-tools/sam9/internal/textfile"
	"github.com/sam9-tools/sam9/regexp9"
	"github.com/sam9-tools/sam9/sam"
)

// Patterns returns the script that selects the matches of any line of a file. Empty lines are left out.
func (c *Command) Patterns(path string) (*sam.Script, error) {
	list, err := c.readScript(path)
	if err != nil {
		return nil, err
	}
	literal := c.Syntax.Dialect == regexp9.Literal
	if literal {
		c.Syntax.Dialect = regexp9.Extended
	}
	var branches []string
	hasBackrefs, number := false, 0
	for line := range strings.SplitSeq(list, "\n") {
		number++
		if line == "" {
			continue
		}
		branch, backrefs, err := c.branch(line, literal)
		if err == nil && backrefs && hasBackrefs {
			err = errors.New("only one line can have back-references")
		}
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", textfile.DisplayName(path), number, err)
		}
		branches = append(branches, branch)
		if backrefs { // its groups must keep their numbers
			hasBackrefs, branches[0], branches[len(branches)-1] = true, branch, branches[0]
		}
	}
	if len(branches) == 0 {
		return c.Script("x g1 v1 p")
	}
	bar := "|"
	if c.Syntax.Dialect == regexp9.Basic {
		bar = `\|`
	}
	quoted, err := c.Syntax.QuotePattern(strings.Join(branches, bar))
	if err != nil {
		return nil, textfile.FileError(path, err)
	}
	return c.Script("x/" + quoted + "/")
}

// branch returns a line as one of several alternatives.
func (c *Command) branch(line string, literal bool) (_ string, backrefs bool, err error) {
	if c.Syntax.Dialect == regexp9.Perl && strings.LastIndex(line, `\Q`) > strings.LastIndex(line, `\E`) {
		line += `\E`
	}
	if literal {
		line = regexp9.QuoteMeta(line)
	} else if c.Syntax.Dialect != regexp9.Basic && strings.Contains(line, "(?") {
		if _, err = regexp9.CompileWith(line, regexp9.Options{Dialect: c.Syntax.Dialect}); err == nil {
			line = "(?:" + line + ")" // its flags must end with it
		}
	}
	re, err := regexp9.CompileWith(line, regexp9.Options{Dialect: c.Syntax.Dialect})
	if e, ok := errors.AsType[*regexp9.Error](err); ok {
		return "", false, errors.New(InFlags(e.Cause))
	}
	return line, strings.Contains(line, `\`) && re.Traits().Backrefs, nil
}
