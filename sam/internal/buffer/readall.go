package buffer

import (
	"context"
	"io"
	"math"
	"runtime/debug"
)

// ReadAll reads src to its end into one slice, never holding much more than
// its size. A source with a Size method that is right takes one allocation.
func ReadAll(ctx context.Context, src io.Reader) ([]byte, error) {
	const maxPart, maxRead, maxGarbage = 8 << 20, 16 << 20, 16 << 20
	size := 4096
	sized, ok := src.(interface{ Size() int64 })
	if ok && 0 < sized.Size() && sized.Size() <= math.MaxInt {
		size = int(sized.Size()) + 1 // room to see the end
	}
	var full [][]byte
	part, total := Allocate(size), 0
	for {
		if len(part) == cap(part) {
			full, part = append(full, part), Allocate(min(total, maxPart))
		}
		n, err := src.Read(part[len(part):min(cap(part), len(part)+maxRead)])
		part, total = part[:len(part)+n], total+n
		if err == io.EOF {
			break
		}
		if err == nil {
			err = ctx.Err()
		}
		if err != nil {
			return nil, err
		}
	}
	if full == nil {
		return part, nil
	}
	// The result takes memory only as it is filled, and the parts give theirs back.
	text, garbage := Allocate(total), 0
	for i := range full {
		text, garbage, full[i] = append(text, full[i]...), garbage+len(full[i]), nil
		if garbage >= max(maxGarbage, total/8) && total > 4*maxGarbage {
			debug.FreeOSMemory()
			garbage = 0
		}
	}
	return append(text, part...), nil
}
