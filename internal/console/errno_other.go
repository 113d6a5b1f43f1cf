//go:build !plan9

package console

import (
	"errors"
	"strings"
	"syscall"
)

// inSamsWords returns err's message with any system error in it as the C library spells it.
func inSamsWords(err error) string {
	errno, ok := errors.AsType[syscall.Errno](err)
	if !ok {
		return err.Error()
	}
	reason := errno.Error()
	return strings.Replace(err.Error(), ": "+reason, ": "+strings.ToUpper(reason[:1])+reason[1:], 1)
}
