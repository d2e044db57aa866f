// Package ldl factorises sparse quasi-definite matrices as L·D·Lᵀ, in an order that is chosen once and without pivoting
// (Vanderbei, "Symmetric quasidefinite matrices", 1995). It fills the vector registers in two ways: a Batch holds
// several matrices of one pattern, one in each lane, and a Single holds one matrix, with neighbouring columns in the lanes.
package ldl

// Graph is the pattern of a symmetric matrix, without its diagonal.
type Graph struct {
	// The first Pivots nodes are eliminated. What is left of the others is their Schur complement.
	Nodes, Pivots int
	// Arcs are distinct, and each has a pivot at one end at least.
	Arcs [][2]int32
	// Cliques are sets of pivots that are all joined to each other.
	Cliques [][]int32
}

// neighbours returns, for each pivot, its cliques as the numbers from Nodes up, and then the other ends of its arcs.
func (g *Graph) neighbours() [][]int32 {
	counts, total := make([]int32, g.Nodes), 2*len(g.Arcs)
	for _, e := range g.Arcs {
		counts[e[0]]++
		counts[e[1]]++
	}
	for _, clique := range g.Cliques {
		total += len(clique)
		for _, v := range clique {
			counts[v]++
		}
	}
	lists, room := make([][]int32, g.Nodes), make([]int32, total)
	for v, count := range counts {
		lists[v], room = room[:0:count], room[count:]
	}
	for c, clique := range g.Cliques {
		for _, v := range clique {
			lists[v] = append(lists[v], int32(g.Nodes+c))
		}
	}
	for _, e := range g.Arcs {
		lists[e[0]], lists[e[1]] = append(lists[e[0]], e[1]), append(lists[e[1]], e[0])
	}
	return lists[:g.Pivots]
}

// arena hands out many short lists from few allocations.
type arena struct{ room []int32 }

func (a *arena) copyOf(list []int32) []int32 {
	if len(list) > len(a.room) {
		a.room = make([]int32, max(len(list), 1<<14))
	}
	kept := a.room[:len(list):len(list)]
	a.room = a.room[copy(kept, list):]
	return kept
}
