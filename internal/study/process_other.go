//go:build !linux

package study

import "syscall"

// childAttributes has no way here to end a run with its study. One that outlives it still writes its
// results whole or not at all.
func childAttributes() *syscall.SysProcAttr { return nil }
