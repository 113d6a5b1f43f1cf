// Package edit runs a script on an input, and stores the result in that input's form.
// Filtering, editing in place, checking and showing differ only in where that goes.
package edit

import (
	"cmp"
	"context"
	"hash/maphash"
	"io"
	"os"

	"github.com/sam9-tools/sam9/internal/host"
	"github.com/sam9-tools/sam9/internal/textfile"
	"github.com/sam9-tools/sam9/sam"
)

// A Run is one script on one input.
type Run struct {
	Script *sam.Script
	In     *textfile.Input
	Env    sam.Env     // but for its System; what goes to its Stdout gets the text's line ends
	System host.System // but for its Form and Stderr

	// Sink gets the result as it is to be stored, unless it is nil.
	Sink io.Writer
	// Holds keeps the result from the Sink until Close.
	Holds bool
	// Lists asks for Changes, of a text that is held.
	Lists bool
	// Compares asks for Differs.
	Compares bool

	Count   int // of the changes
	Changes []sam.Change
	Differs bool // the result from the text

	out *textfile.Output
}

// Do runs the script. The Sink has all of the result only after Close.
func (r *Run) Do(ctx context.Context) error {
	return r.In.Passes(func(src io.Reader) error {
		if err := r.Close(); err != nil { // the result of the pass before
			return err
		}
		return r.pass(ctx, src)
	})
}

// pass runs the script on the input for as long as that keeps one form.
func (r *Run) pass(ctx context.Context, src io.Reader) (err error) {
	form, env, system := r.In.Form, r.Env, r.System
	system.Form, system.Stderr = form, os.Stderr
	env.System, env.Stdout = &system, form.LineWriter(env.Stdout)
	var dst io.Writer
	if r.Sink != nil {
		r.out = textfile.NewOutput(r.Sink, form)
		r.out.Hold, dst = r.Holds, r.out
	}
	var before, after maphash.Hash
	if r.Compares {
		after.SetSeed(before.Seed())
		src, dst = io.TeeReader(src, &before), io.MultiWriter(cmp.Or(dst, io.Discard), &after)
	}
	if r.Lists || form.NeedsChanges() && env.Parts == nil {
		io.Copy(io.Discard, src)
		err = r.list(ctx, env, &system, cmp.Or(dst, io.Discard))
	} else {
		var count int
		count, err = r.Script.Run(ctx, dst, src, env)
		r.Count += count
	}
	r.Differs = r.Differs || r.Compares && before.Sum64() != after.Sum64()
	return err
}

// list is [sam.Script.Run] for a text whose changes are wanted one by one.
func (r *Run) list(ctx context.Context, env sam.Env, system *host.System, dst io.Writer) error {
	editor, text := sam.NewEditor(env), r.In.Text()
	document := sam.Document{Text: text, Dot: sam.Range{End: len(text)}}
	if r.Lists {
		document.Name = env.Name
	}
	file := editor.Add(document)
	system.Changes = func(any) []sam.Change { return file.Changes() }
	err := editor.Run(ctx, r.Script)
	r.Changes = file.Changes()
	if r.Count = len(r.Changes); r.out != nil {
		r.out.Changes = r.Changes
	}
	_, writeErr := dst.Write(file.Text())
	return cmp.Or(err, writeErr)
}

// WarnOfEnds is for a text that has changed. It gives any warning about the line ends that were left.
func (r *Run) WarnOfEnds() error { return r.In.Changed(r.out.Ends) }

// Close gives the Sink the rest of the result.
func (r *Run) Close() error {
	if r.out == nil {
		return nil
	}
	return r.out.Close()
}
