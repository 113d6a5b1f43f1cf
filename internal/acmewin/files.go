//go:build !plan9

package acmewin

import "9fans.net/go/acme"

func listWindows() ([]entry, error) {
	infos, err := acme.Windows()
	var entries []entry
	for _, info := range infos {
		entries = append(entries, entry{info.ID, info.Name, info.IsModified})
	}
	return entries, err
}

func openFiles(id int) (files, error) { return acme.Open(id, nil) }
