package ldl

import (
	"math"
	"math/bits"
	"slices"
)

// Rule is how the next pivot is chosen. No one rule is the best on every graph.
type Rule uint8

// The rules are those of Amestoy, Davis and Duff (1996) and of Rothberg and Eisenstat (1998), all approximate.
const (
	MinimumDegree Rule = iota
	MinimumFill
	MinimumMeanFill
)

// quotient is the graph part-way through its elimination. An eliminated pivot lives on as an element, which stands for
// the clique of its neighbours, and variables with the same neighbours are merged into one of greater weight.
type quotient struct {
	rule Rule
	// list has a variable's elements and then its variables, or an element's variables.
	list     [][]int32
	elements []int32
	// weight is zero for what is gone, and negative for the variables of the newest element.
	weight []int32
	// degree is a variable's neighbours' weight at most, or an element's variables' weight.
	degree []int32
	// outside is stamp plus an element's weight outside the newest one, or zero once it is absorbed.
	outside []int64
	stamp   int64
	// halo has a bit set for each variable: its neighbours among the nodes that are never eliminated.
	// Those meet thousands of variables, and would take most of the time as ordinary ones.
	halo  []uint64
	words int
	// merged chains the nodes that a variable stands for, and last is the chain's end.
	merged, last []int32
	// hash, nextInBucket and firstInBucket find variables with equal lists.
	hash, nextInBucket, firstInBucket []int32
	marked                            []int64
	mark                              int64
	left                              int32
	queue                             buckets
	arena
	front []int32
}

// order returns the pivots in the order of elimination, in groups that share their neighbours.
func order(g *Graph, rule Rule) [][]int32 {
	q := newQuotient(g, rule)
	var groups [][]int32
	for sequence := make([]int32, 0, g.Pivots); q.left > 0; {
		pivot, from := q.queue.pop(), len(sequence)
		q.eliminate(pivot)
		for v := pivot; v >= 0; v = q.merged[v] {
			sequence = append(sequence, v)
		}
		groups = append(groups, sequence[from:len(sequence):len(sequence)])
	}
	return groups
}

func newQuotient(g *Graph, rule Rule) *quotient {
	n, all := g.Pivots, g.Nodes+len(g.Cliques)
	q := &quotient{
		rule: rule, list: make([][]int32, all), elements: make([]int32, n), weight: slices.Repeat([]int32{1}, n),
		degree: make([]int32, all), outside: slices.Repeat([]int64{1}, all), stamp: 2, words: (g.Nodes - n + 63) / 64,
		merged: slices.Repeat([]int32{-1}, n), last: make([]int32, n), marked: make([]int64, all), left: int32(n),
		hash: make([]int32, n), nextInBucket: make([]int32, n), firstInBucket: slices.Repeat([]int32{-1}, n), queue: newBuckets(n),
	}
	q.halo = make([]uint64, n*q.words)
	for c, clique := range g.Cliques {
		q.list[g.Nodes+c], q.degree[g.Nodes+c] = clique, int32(len(clique))
	}
	for v, list := range g.neighbours() {
		kept, degree := list[:0], 0
		for _, u := range list {
			switch {
			case int(u) >= g.Nodes:
				kept, degree = append(kept, u), degree+len(q.list[u])-1
				q.elements[v]++
			case int(u) >= n:
				q.haloOf(int32(v))[(int(u)-n)/64] |= 1 << ((int(u) - n) % 64)
			default:
				kept, degree = append(kept, u), degree+1
			}
		}
		q.list[v], q.degree[v], q.last[v] = kept, int32(min(degree, n-1)), int32(v)
		q.enqueue(int32(v), 0)
	}
	return q
}

func (q *quotient) haloOf(v int32) []uint64 { return q.halo[int(v)*q.words:][:q.words] }

func (q *quotient) haloSize(v int32) (size int32) {
	for _, word := range q.haloOf(v) {
		size += int32(bits.OnesCount64(word))
	}
	return size
}

// enqueue scores a variable, so many of whose neighbours are joined to each other already.
func (q *quotient) enqueue(v, joined int32) {
	d, c := float64(q.degree[v]+q.haloSize(v)), float64(joined)
	fill := max(0, d*(d-1)-c*(c-1))
	switch q.rule {
	case MinimumFill:
		d = math.Sqrt(fill)
	case MinimumMeanFill:
		d = math.Sqrt(fill / float64(q.weight[v]))
	case MinimumDegree:
	}
	q.queue.push(v, int(scoreSteps*d))
}

func (q *quotient) eliminate(pivot int32) {
	q.left -= q.weight[pivot]
	q.weight[pivot] = 0
	size := q.gatherFront(pivot)
	q.measureElements()
	for _, v := range q.front {
		if q.prune(v, pivot) {
			size += q.weight[v]
			q.left += q.weight[v]
			q.merge(pivot, v)
		}
	}
	q.mergeIndistinguishable()
	kept, halo := q.front[:0], q.haloSize(pivot)
	for _, v := range q.front {
		if own := -q.weight[v]; own > 0 {
			q.weight[v], q.degree[v], kept = own, min(q.degree[v]+size, q.left)-own, append(kept, v)
			q.enqueue(v, size-own+halo)
		}
	}
	q.weight[pivot], q.list[pivot], q.degree[pivot] = 0, q.copyOf(kept), size
	q.stamp += int64(len(q.weight)) + 1
}

// gatherFront lists the pivot's neighbours, absorbs its elements, and returns the neighbours' weight.
func (q *quotient) gatherFront(pivot int32) (size int32) {
	q.front = q.front[:0]
	gather := func(variables []int32) {
		for _, v := range variables {
			if own := q.weight[v]; own > 0 {
				size, q.weight[v], q.front = size+own, -own, append(q.front, v)
				q.queue.remove(v)
			}
		}
	}
	for _, e := range q.list[pivot][:q.elements[pivot]] {
		gather(q.list[e])
		q.outside[e] = 0
	}
	gather(q.list[pivot][q.elements[pivot]:])
	return size
}

func (q *quotient) measureElements() {
	outside, stamp := q.outside, q.stamp
	for _, v := range q.front {
		own := int64(-q.weight[v])
		for _, e := range q.list[v][:q.elements[v]] {
			if outside[e] >= stamp {
				outside[e] -= own
			} else if outside[e] != 0 {
				outside[e] = stamp + int64(q.degree[e]) - own
			}
		}
	}
}

// prune replaces what the pivot's element covers in a variable's list by that element, and bounds the variable's degree
// outside it. It tells whether nothing else is left, so that the variable can go with the pivot.
func (q *quotient) prune(v, pivot int32) (covered bool) {
	list, kept, degree, hash := q.list[v], 0, int64(0), uint32(0)
	for _, e := range list[:q.elements[v]] {
		if beyond := q.outside[e] - q.stamp; beyond > 0 {
			list[kept], kept, degree, hash = e, kept+1, degree+beyond, hash+uint32(e)
		} else {
			q.outside[e] = 0
		}
	}
	elements := kept
	for _, u := range list[q.elements[v]:] {
		if own := q.weight[u]; own > 0 {
			list[kept], kept, degree, hash = u, kept+1, degree+int64(own), hash+uint32(u)
		}
	}
	halo, extra := q.haloOf(v), uint64(0)
	for i, word := range q.haloOf(pivot) {
		extra |= halo[i] &^ word
		halo[i] |= word
	}
	if kept == 0 && extra == 0 {
		return true
	}
	// The pivot or one of its elements has left the list, so there is room.
	list = list[:kept+1]
	list[kept], list[elements] = list[elements], pivot
	q.list[v], q.elements[v], q.degree[v] = list, int32(elements+1), int32(min(int64(q.degree[v]), degree))
	bin := int32(hash % uint32(len(q.firstInBucket)))
	q.hash[v], q.nextInBucket[v], q.firstInBucket[bin] = bin, q.firstInBucket[bin], v
	return false
}

func (q *quotient) merge(into, v int32) {
	q.weight[into], q.weight[v] = q.weight[into]+q.weight[v], 0
	q.merged[q.last[into]], q.last[into] = v, q.last[v]
}

func (q *quotient) mergeIndistinguishable() {
	for _, member := range q.front {
		if q.weight[member] == 0 {
			continue
		}
		v := q.firstInBucket[q.hash[member]]
		for q.firstInBucket[q.hash[member]] = -1; v >= 0 && q.nextInBucket[v] >= 0; v = q.nextInBucket[v] {
			if q.weight[v] != 0 {
				q.absorbIndistinguishableFrom(v)
			}
		}
	}
}

func (q *quotient) absorbIndistinguishableFrom(v int32) {
	q.mark++
	for _, u := range q.list[v] {
		q.marked[u] = q.mark
	}
	unmarked := func(u int32) bool { return q.marked[u] != q.mark }
	for u := q.nextInBucket[v]; u >= 0; u = q.nextInBucket[u] {
		if q.weight[u] != 0 && len(q.list[u]) == len(q.list[v]) && !slices.ContainsFunc(q.list[u], unmarked) &&
			slices.Equal(q.haloOf(u), q.haloOf(v)) {
			q.merge(v, u)
		}
	}
}
