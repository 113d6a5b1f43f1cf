// Package oracle has the tests that compare xnode and R with real parsers. It has no code of its own.
package oracle
