package safefile

import (
	"io/fs"
	"os"
	"strings"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"
)

var replaceFile = windows.NewLazySystemDLL("kernel32.dll").NewProc("ReplaceFileW")

func linkCount(path string, _ fs.FileInfo) int {
	f, err := os.Open(path)
	if err != nil {
		return 1
	}
	defer f.Close()
	var info windows.ByHandleFileInformation
	if windows.GetFileInformationByHandle(windows.Handle(f.Fd()), &info) != nil {
		return 1
	}
	return int(info.NumberOfLinks)
}

// copyMetadata gives f the file's attributes. Replace sees to the rest.
func copyMetadata(f *os.File, _ string, info fs.FileInfo) error {
	const kept = windows.FILE_ATTRIBUTE_HIDDEN | windows.FILE_ATTRIBUTE_SYSTEM | windows.FILE_ATTRIBUTE_NOT_CONTENT_INDEXED
	attributes := info.Sys().(*syscall.Win32FileAttributeData).FileAttributes & kept
	if attributes == 0 {
		return nil
	}
	name, err := systemName(f.Name())
	if err != nil {
		return err
	}
	return windows.SetFileAttributes(name, attributes|windows.FILE_ATTRIBUTE_ARCHIVE)
}

// replace uses ReplaceFile, which keeps the access control list and the named
// streams that a rename would drop. The original always gets another name, as
// without one a failure half-way loses it.
func (s *Staged) replace(bool) (err error) {
	kept := beside(s.target, "old")
	var names [3]*uint16
	for i, path := range []string{s.target, s.temp.path, kept} {
		if names[i], err = systemName(path); err != nil {
			return err
		}
	}
	attributes, attributesErr := windows.GetFileAttributes(names[0])
	ok, _, err := replaceFile.Call(uintptr(unsafe.Pointer(names[0])), uintptr(unsafe.Pointer(names[1])),
		uintptr(unsafe.Pointer(names[2])), 0, 0, 0)
	if _, statErr := os.Lstat(kept); statErr == nil {
		s.kept, s.installed = kept, true // so that restore puts it back
	}
	if ok == 0 {
		return err
	}
	if attributesErr != nil {
		return nil
	}
	// Not every file system carries them over by itself.
	return windows.SetFileAttributes(names[0], attributes|windows.FILE_ATTRIBUTE_ARCHIVE)
}

// systemName returns path in the form that has no limit of 260 characters.
func systemName(path string) (*uint16, error) {
	const safeLength = 240
	full, err := windows.FullPath(path)
	switch {
	case err != nil:
		return nil, err
	case len(full) < safeLength || strings.HasPrefix(full, `\\?\`):
	case strings.HasPrefix(full, `\\`):
		full = `\\?\UNC` + full[1:]
	default:
		full = `\\?\` + full
	}
	return windows.UTF16PtrFromString(full)
}
