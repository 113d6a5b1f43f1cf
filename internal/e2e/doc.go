// Package e2e holds the tests that build the commands and run them as a user would.
package e2e
