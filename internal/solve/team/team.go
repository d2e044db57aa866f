// Package team runs short parallel loops. An interior-point iteration has dozens of them, each of well under a
// millisecond, and waking a sleeping thread takes about as long. So idle workers spin for a while before they sleep.
package team

import (
	"runtime"
	"sync/atomic"
	"time"
)

// patience is how long a worker spins: longer than the serial stretches of a small model's iteration.
const patience = 3 * time.Millisecond

// Team is a fixed set of workers. The goroutine that calls Each is worker 0, and only one may call it at a time.
type Team struct {
	size    int
	current atomic.Pointer[loop]
	wake    chan struct{}
	closed  atomic.Bool
}

type loop struct {
	tasks          int64
	do             func(worker, task int)
	next, finished atomic.Int64
}

// New starts a team of at most so many workers.
func New(size int) *Team {
	t := &Team{size: max(1, min(size, runtime.GOMAXPROCS(0)))}
	t.wake = make(chan struct{}, t.size-1)
	t.current.Store(&loop{})
	for worker := 1; worker < t.size; worker++ {
		go t.serve(worker)
	}
	return t
}

// Size returns the number of workers.
func (t *Team) Size() int { return t.size }

// Close ends the workers.
func (t *Team) Close() {
	t.closed.Store(true)
	close(t.wake)
}

// Each runs tasks 0 to n−1. They start in order, so a task may Await an earlier one.
func (t *Team) Each(n int, do func(worker, task int)) {
	l := &loop{tasks: int64(n), do: do}
	if n > 1 {
		t.current.Store(l)
		for range cap(t.wake) - len(t.wake) {
			t.wake <- struct{}{}
		}
	}
	l.work(0)
	Await(func() bool { return l.finished.Load() == l.tasks })
}

func (l *loop) work(worker int) {
	for task := l.next.Add(1) - 1; task < l.tasks; task = l.next.Add(1) - 1 {
		l.do(worker, int(task))
		l.finished.Add(1)
	}
}

func (t *Team) serve(worker int) {
	for range t.wake {
		for idle := time.Now(); time.Since(idle) < patience && !t.closed.Load(); {
			if l := t.current.Load(); l.next.Load() < l.tasks {
				l.work(worker)
				idle = time.Now()
			}
		}
	}
}

// Await returns once another worker has made done true.
func Await(done func() bool) {
	const spinsPerLook = 4096
	var began time.Time
	for spins := 1; !done(); spins++ {
		switch {
		case spins%spinsPerLook != 0:
		case began.IsZero():
			began = time.Now()
		case time.Since(began) > patience:
			time.Sleep(patience / 30)
		default:
			runtime.Gosched()
		}
	}
}
