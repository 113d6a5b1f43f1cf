package sam_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/sam9-tools/sam9/regexp9"
	"github.com/sam9-tools/sam9/sam"
)

func Example() {
	script := sam.MustCompile(`x/"[^"]*"/ x/ +/ c/_/`)
	edited, err := script.Apply([]byte(`say "hello   world" twice`))
	fmt.Printf("%s %v\n", edited, err)
	// Output: say "hello_world" twice <nil>
}

func ExampleError_Excerpt() {
	_, err := sam.Compile(",x/func (/ d")
	if e, ok := errors.AsType[*sam.Error](err); ok {
		fmt.Printf("%v\n%s", e, e.Excerpt())
	}
	// Output:
	// 1:9: unmatched `('
	// 	,x/func (/ d
	// 	        ^
}

func ExampleScript_Changes() {
	changes, _ := sam.MustCompile(`x/colour/ c/color/`).Changes(context.Background(), []byte("colour by colour"))
	for _, c := range changes {
		fmt.Printf("%d-%d %s\n", c.Start, c.End, c.Text)
	}
	// Output:
	// 0-6 color
	// 10-16 color
}

func ExampleScript_Run() {
	log := strings.NewReader("ok\nERROR disk\nok\n")
	_, err := sam.MustCompile(`x g/ERROR/ p`).Run(context.Background(), nil, log, sam.Env{Stdout: os.Stdout})
	fmt.Println(err)
	// Output:
	// ERROR disk
	// <nil>
}

func ExamplePipeline_Select() {
	settings := sam.Pipeline{sam.Lines(), sam.V(regexp9.MustCompile(`^#`)), sam.X(regexp9.MustCompile(`(.+)=(.+)`))}
	for s, err := range settings.Select(context.Background(), []byte("# a=0\nb=1\n")) {
		fmt.Printf("%v %s is %s %v\n", s.Range, s.Group(1), s.Group(2), err)
	}
	// Output: {6 9} b is 1 <nil>
}

func ExamplePipeline_Apply() {
	outsideQuotes := sam.Pipeline{sam.Y(regexp9.MustCompile(`'[^']*'`))}
	edited, err := outsideQuotes.Apply(context.Background(), []byte("select 'as is' from t"), func(s sam.Selection) ([]byte, error) {
		return bytes.ToUpper(s.Text), nil
	})
	fmt.Printf("%s %v\n", edited, err)
	// Output: SELECT 'as is' FROM T <nil>
}

func ExampleEditor() {
	editor := sam.NewEditor(sam.Env{})
	a := editor.Add(sam.Document{Name: "a.go", Text: []byte("old")})
	b := editor.Add(sam.Document{Name: "b.txt", Text: []byte("old")})
	for _, source := range []string{`X/\.go$/ ,s/old/new/`, "u"} {
		err := editor.Run(context.Background(), sam.MustCompile(source))
		fmt.Printf("%s %s %v\n", a.Text(), b.Text(), err)
	}
	// Output:
	// new old <nil>
	// old old <nil>
}

func ExampleScript_Warnings() {
	for _, w := range sam.MustCompile(`s/\d+/N/g`).Warnings() {
		fmt.Println(w)
	}
	// Output: 1:3: \d is the letter d in Plan 9 syntax; for a digit, pass regexp9.Extended or regexp9.Perl
}
