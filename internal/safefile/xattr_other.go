//go:build unix && !linux && !darwin

package safefile

import "os"

func copyAttributes(*os.File, string) error { return nil }

func capabilities(string) []byte { return nil }

func setCapabilities(*os.File, []byte) error { return nil }
