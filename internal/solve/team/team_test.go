package team_test

import (
	"sync/atomic"
	"testing"

	"github.com/gridplan/gridplan/internal/solve/team"
)

func TestTasksRunOnceAndMayAwaitEarlierOnes(t *testing.T) {
	workers := team.New(4)
	defer workers.Close()
	for tasks := range 50 {
		var done atomic.Int64
		sum := 0
		workers.Each(tasks, func(worker, task int) {
			team.Await(func() bool { return done.Load() == int64(task) })
			if sum += task; worker >= workers.Size() {
				t.Errorf("worker %d is not of the team", worker)
			}
			done.Add(1)
		})
		if want := tasks * (tasks - 1) / 2; sum != want {
			t.Fatalf("%d tasks add up to %d, not %d", tasks, sum, want)
		}
	}
}
