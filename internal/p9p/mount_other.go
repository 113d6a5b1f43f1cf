//go:build !plan9

package p9p

import (
	"cmp"
	"os"
	"os/user"
	"path/filepath"
	"strings"

	"9fans.net/go/plan9/client"
)

// Mount returns the named service.
func Mount(name string) (Service, error) {
	fsys, err := attach(name)
	if err != nil {
		return nil, err
	}
	return func(name string, mode Mode) (File, error) { return fsys.Open(name, uint8(mode)) }, nil
}

// attach tries both names that the user may have. A service lives in a
// directory named for its user, and serves only that user. Those written in Go
// take the name from $USER, and those in C from the password file.
func attach(service string) (*client.Fsys, error) {
	fsys, err := client.MountService(service)
	if err == nil {
		return fsys, nil
	}
	login, userErr := user.Current()
	if userErr != nil || login.Username == os.Getenv("USER") {
		return nil, err
	}
	dir := strings.Replace(client.Namespace(), "/ns."+os.Getenv("USER")+".", "/ns."+login.Username+".", 1)
	conn, dialErr := client.Dial("unix", filepath.Join(cmp.Or(os.Getenv("NAMESPACE"), dir), service))
	if dialErr != nil {
		return nil, err
	}
	return conn.Attach(nil, login.Username, "")
}
