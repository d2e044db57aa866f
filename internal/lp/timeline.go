package lp

// Shared is the block of the columns that belong to no day, such as investments.
const Shared = -1

// Block is the smallest stretch of time that a solver may treat on its own: a day.
type Block struct {
	// Cycle numbers the period that the block is in. Blocks of one cycle are consecutive,
	// and Ordinary rows join each to its neighbours, the last to the first.
	Cycle int
	Steps int
}

// Timeline is the steps of one scenario.
type Timeline struct {
	Name   string // the scenario, or empty
	Label  func(step int) string
	blocks []int32
}

// Len returns the number of steps.
func (t *Timeline) Len() int { return len(t.blocks) }

// AddTimeline declares steps. periods[r][d] is the number of steps in day d of period r.
func (m *Model) AddTimeline(name string, periods [][]int, label func(step int) string) *Timeline {
	timeline := &Timeline{Name: name, Label: label}
	for _, days := range periods {
		cycle := 0
		if len(m.Blocks) > 0 {
			cycle = m.Blocks[len(m.Blocks)-1].Cycle + 1
		}
		for _, steps := range days {
			for range steps {
				timeline.blocks = append(timeline.blocks, int32(len(m.Blocks)))
			}
			m.Blocks = append(m.Blocks, Block{Cycle: cycle, Steps: steps})
		}
	}
	return timeline
}
