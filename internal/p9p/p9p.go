// Package p9p reaches the files of acme and the plumber: on Plan 9, or through
// the sockets of Plan 9 from User Space.
package p9p

import "io"

// A File is one of a service's. A write of no bytes reaches the service too.
type File interface {
	io.ReaderAt
	io.WriteCloser
}

// A Mode is what a file is opened for, as Plan 9 numbers them.
type Mode uint8

const (
	Read Mode = iota
	Write
	ReadWrite
)

// A Service opens its files by name.
type Service func(name string, mode Mode) (File, error)
