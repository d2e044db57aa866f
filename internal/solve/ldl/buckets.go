package ldl

// scoreSteps is the number of buckets for each unit of a score.
const scoreSteps = 4

// buckets is a priority queue for small whole scores. Of equal ones, the last in is the first out.
type buckets struct {
	first                 []int32
	score, next, previous []int32
	lowest                int
}

func newBuckets(n int) buckets {
	return buckets{score: make([]int32, n), next: make([]int32, n), previous: make([]int32, n)}
}

func (b *buckets) push(v int32, score int) {
	for len(b.first) <= score {
		b.first = append(b.first, -1)
	}
	head := b.first[score]
	if head >= 0 {
		b.previous[head] = v
	}
	b.score[v], b.next[v], b.previous[v], b.first[score], b.lowest = int32(score), head, -1, v, min(b.lowest, score)
}

func (b *buckets) remove(v int32) {
	next, previous := b.next[v], b.previous[v]
	if next >= 0 {
		b.previous[next] = previous
	}
	if previous >= 0 {
		b.next[previous] = next
	} else {
		b.first[b.score[v]] = next
	}
}

func (b *buckets) pop() int32 {
	for b.first[b.lowest] < 0 {
		b.lowest++
	}
	v := b.first[b.lowest]
	b.remove(v)
	return v
}
