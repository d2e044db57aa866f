package solve

import (
	"golang.org/x/sync/errgroup"
)

// each runs n independent jobs on the solve's threads. Results never depend on their order.
func (s *structure) each(n int, job func(i int) error) error {
	var group errgroup.Group
	group.SetLimit(s.threads)
	for i := range n {
		group.Go(func() error { return job(i) })
	}
	return group.Wait()
}
