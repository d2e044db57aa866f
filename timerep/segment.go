package timerep

import (
	"cmp"
	"container/heap"
	"fmt"
	"math"
	"slices"
)

// mergeSteps merges neighbouring steps, the most alike first, until as many are left as the periods would have.
// A segment lies within one day or is made of whole days, so that rules which hold for each day keep their meaning.
func mergeSteps(year *Calendar, points []float64, o Clustering) (*Reduction, error) {
	yearHours := 0.0
	for _, step := range year.Steps {
		yearHours += step.Hours
	}
	stepsPerPeriod := o.PeriodHours * float64(year.Len()) / yearHours
	count := int(math.Round(min(float64(o.Periods)*stepsPerPeriod, math.MaxInt32)))
	if count < 1 || count > year.Len() {
		return nil, fmt.Errorf("that asks for %d segments, and the series have %d steps", count, year.Len())
	}
	kept, err := periodsHolding(o.Keep, 1, year.Len())
	if err != nil {
		return nil, err
	}
	chain := newChain(year, points, kept)
	for left := year.Len(); left > count; left-- {
		if !chain.mergeCheapest() {
			return nil, fmt.Errorf("that asks for %d segments, and keeping the extremes takes at least %d", count, left)
		}
	}
	r := &Reduction{year: year, stands: make([]int, 0, year.Len()), kept: make([]bool, count)}
	var hours []float64
	for s := chain.first; s != nil; s = s.next {
		r.stands = append(r.stands, slices.Repeat([]int{len(hours)}, s.steps)...)
		r.kept[len(hours)] = s.kept
		hours = append(hours, s.hours)
	}
	r.Calendar = inOrder(year.Start, hours, year.Periods[0].Weight)
	return r, nil
}

// segment is a run of steps. One that was merged into its predecessor has no steps.
type segment struct {
	previous, next      *segment
	start, steps        int
	hours               float64
	mean                []float64
	opensDay, closesDay bool
	kept                bool
}

func (s *segment) wholeDays() bool { return s.opensDay && s.closesDay }

// join is the offer to merge a segment with the next. It is stale once either has changed.
type join struct {
	left, right *segment
	steps       int
	cost        float64
}

// chain is the segments in order, with a heap of the joins on offer.
type chain struct {
	first *segment
	joins joinHeap
}

func newChain(year *Calendar, points []float64, kept map[int]bool) *chain {
	segments, width := make([]segment, year.Len()), len(points)/year.Len()
	for p := range segments {
		segments[p] = segment{start: p, steps: 1, hours: year.Hours(p), mean: points[p*width:][:width], kept: kept[p]}
		if p > 0 {
			segments[p].previous, segments[p-1].next = &segments[p-1], &segments[p]
		}
	}
	p := 0
	for _, steps := range year.DaySteps() {
		segments[p].opensDay, segments[p+steps-1].closesDay = true, true
		p += steps
	}
	c := &chain{first: &segments[0]}
	for p := range segments {
		c.offer(&segments[p])
	}
	return c
}

// offer prices the merging of s with the next segment by the variance that it would lose (Ward's criterion).
func (c *chain) offer(s *segment) {
	if s == nil || s.next == nil || s.kept || s.next.kept || s.closesDay && (!s.wholeDays() || !s.next.wholeDays()) {
		return
	}
	gap := 0.0
	for i, v := range s.mean {
		gap += (v - s.next.mean[i]) * (v - s.next.mean[i])
	}
	heap.Push(&c.joins, join{s, s.next, s.steps + s.next.steps, gap * s.hours * s.next.hours / (s.hours + s.next.hours)})
}

// mergeCheapest reports whether there was a join left to make.
func (c *chain) mergeCheapest() bool {
	for len(c.joins) > 0 {
		j := c.joins[0]
		heap.Pop(&c.joins)
		s, gone := j.left, j.right
		if s.steps == 0 || s.next != gone || s.steps+gone.steps != j.steps {
			continue
		}
		s.steps, s.hours, s.closesDay, s.next = j.steps, s.hours+gone.hours, gone.closesDay, gone.next
		for i, v := range gone.mean {
			s.mean[i] += (v - s.mean[i]) * gone.hours / s.hours
		}
		gone.steps = 0
		if s.next != nil {
			s.next.previous = s
		}
		c.offer(s.previous)
		c.offer(s)
		return true
	}
	return false
}

// joinHeap has the cheapest join first. Ties go to the shortest, which splits a flat stretch evenly.
type joinHeap []join

func (h joinHeap) Len() int      { return len(h) }
func (h joinHeap) Swap(i, j int) { h[i], h[j] = h[j], h[i] }

func (h joinHeap) Less(i, j int) bool {
	a, b := h[i], h[j]
	return cmp.Or(cmp.Compare(a.cost, b.cost), a.steps-b.steps, a.left.start-b.left.start) < 0
}

func (h *joinHeap) Push(x any) {
	if j, ok := x.(join); ok {
		*h = append(*h, j)
	}
}

func (h *joinHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
