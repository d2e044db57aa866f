// Package verify holds the tests that compare plans of real cases with costs found by other tools.
// The quick ones always run, and the build tag "verify" adds the rest.
package verify
