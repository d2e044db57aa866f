package planning

import "slices"

// Unroll returns a valid case on its full chronology, with Settings.Days at 0. Ready-made periods
// are laid out through their index. The case itself is not changed.
func Unroll(c *Case) *Case {
	out := *c
	out.Settings.Days = 0
	out.Scenarios, out.Warnings = slices.Clone(c.Scenarios), slices.Clone(c.Warnings)
	for i := range c.Scenarios {
		s := &c.Scenarios[i]
		if !s.Calendar.IsChronological() {
			out.Scenarios[i] = s.retimed(retiming{s.Calendar.Unrolled(), s.Calendar.Unroll, s.Calendar.Unroll})
		}
	}
	return &out
}
