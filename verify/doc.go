// Package verify holds the tests that compare plans of real cases with costs found by other tools,
// and the exported API with its listing. The quick ones always run, and the build tag "verify" adds the rest.
package verify
