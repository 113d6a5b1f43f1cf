package safefile

import (
	"context"
	"errors"
	"fmt"
	"hash/maphash"
	"io"
	"io/fs"
	"os"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"
)

// Parallelism returns how many files to stage at once, on so many cores. A journal
// commits their syncs together, but each takes a few descriptors.
func Parallelism(cores int) int {
	const syncers = 16
	if limit := maxUnnamedFD(); limit > 0 {
		return int(max(min(uint64(max(cores, syncers)), limit/6), 1))
	}
	return max(cores, syncers)
}

// Commit puts all of the staged files in place, or, if ctx is done first or
// any of them fails, none. Either way they are used up.
func Commit(ctx context.Context, files ...*Staged) (err error) {
	defer func() {
		for _, s := range files {
			s.Discard()
			s.dropKept()
		}
	}()
	// All are checked first, so that one message lists every cause.
	err = inParallel(files, func(s *Staged) error { return named(s.name, s.checkUnchanged()) })
	if err == nil {
		err = inParallel(files, func(s *Staged) error {
			if s.spooled == nil || s.overwrites || ctx.Err() != nil {
				return nil
			}
			return named(s.name, s.unspool())
		})
	}
	for i := 0; i < len(files) && err == nil; i++ {
		if err = ctx.Err(); err == nil {
			err = named(files[i].name, files[i].install(len(files) > 1))
		}
	}
	if err != nil {
		for _, s := range slices.Backward(files) {
			err = errors.Join(err, s.restore())
		}
		return err
	}
	syncDirectories(files)
	return nil
}

func (s *Staged) checkUnchanged() error {
	if s.version == nil {
		return nil
	}
	f, err := os.Open(s.target)
	if errors.Is(err, fs.ErrNotExist) {
		return errChanged
	} else if err != nil {
		return err
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return err
	}
	// Times are too coarse to show a quick change, so the content is compared too.
	var sum maphash.Hash
	sum.SetSeed(s.version.sum.Seed())
	buf := make([]byte, min(info.Size()+1, 64<<10))
	if _, err := io.CopyBuffer(&sum, io.LimitReader(f, info.Size()+1), buf); err != nil {
		return err
	}
	if !s.version.describes(info) || sum.Sum64() != s.version.sum.Sum64() {
		return errChanged
	}
	return nil
}

func (v *Version) describes(info fs.FileInfo) bool {
	return os.SameFile(info, v.info) && info.Size() == v.info.Size() &&
		info.Mode() == v.info.Mode() && info.ModTime().Equal(v.info.ModTime())
}

// install puts the new content in place. If undoable, restore can reverse it.
func (s *Staged) install(undoable bool) error {
	if s.version != nil {
		if info, err := os.Stat(s.target); err != nil || !s.version.describes(info) {
			return errChanged
		}
	}
	if s.overwrites {
		return s.overwriteTarget()
	}
	if err := s.temp.link(); err != nil {
		return err
	}
	var err error
	if s.exists {
		err = s.replace(undoable)
	} else {
		err = os.Rename(s.temp.path, s.target)
	}
	if isMountPoint(err) {
		s.overwrites = true
		return s.overwriteTarget()
	}
	if err == nil {
		s.installed, s.temp.linked = true, false
	}
	return err
}

// restore undoes install.
func (s *Staged) restore() (err error) {
	switch {
	case !s.installed:
	case !s.exists:
		err = os.Remove(s.target)
	case s.overwrites:
		err = readFile(s.kept, s.overwrite)
	default:
		err = os.Rename(s.kept, s.target)
	}
	if err != nil && s.exists {
		err, s.kept = fmt.Errorf("could not be restored (%w); its old content is in %s", err, s.kept), ""
	}
	return named(s.name, err)
}

// dropKept removes the original, once it is not needed.
func (s *Staged) dropKept() {
	if s.kept == "" {
		return
	}
	if err := os.Remove(s.kept); err != nil && !errors.Is(err, fs.ErrNotExist) {
		s.litter = s.kept
	}
	s.kept = ""
}

// inParallel does a job for each file, and joins the errors in order.
func inParallel(files []*Staged, job func(*Staged) error) error {
	errs := make([]error, len(files))
	var group errgroup.Group
	group.SetLimit(Parallelism(1))
	for i, s := range files {
		group.Go(func() error {
			errs[i] = job(s)
			return nil
		})
	}
	_ = group.Wait()
	return errors.Join(errs...)
}

func syncDirectories(files []*Staged) {
	var seen sync.Map
	_ = inParallel(files, func(s *Staged) error {
		dir := directory(s.target)
		if _, done := seen.LoadOrStore(dir, true); !done {
			syncDirectory(dir)
		}
		return nil
	})
}

// syncDirectory makes renames durable, on the systems that can.
func syncDirectory(dir string) {
	if f, err := os.Open(dir); err == nil {
		_ = f.Sync()
		f.Close()
	}
}
