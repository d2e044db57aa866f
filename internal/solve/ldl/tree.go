package ldl

import "slices"

// Tree is an order of elimination, with the pattern of the factor that it gives.
type Tree struct {
	graph      *Graph
	supernodes []supernode
	// Entries counts those of the factor, and Flops the operations that it takes.
	Entries, Flops float64
}

// supernode is consecutive pivots whose columns have the same rows below them.
type supernode struct {
	pivots, below []int32
	// The tree's links are −1 where there is none. Children come before their parent.
	parent, lastChild, sibling int32
}

// Analyse orders a graph's pivots by a rule.
func Analyse(g *Graph, rule Rule) *Tree {
	groups := order(g, rule)
	t := &Tree{graph: g, supernodes: make([]supernode, len(groups))}
	groupOf := slices.Repeat([]int32{int32(len(groups))}, g.Nodes)
	for s, group := range groups {
		t.supernodes[s] = supernode{pivots: group, parent: -1, lastChild: -1, sibling: -1}
		for _, v := range group {
			groupOf[v] = int32(s)
		}
	}
	t.findRows(groupOf)
	return t
}

// findRows gives each supernode the later nodes that it or its children meet. The first of them is its parent.
func (t *Tree) findRows(groupOf []int32) {
	g, none := t.graph, int32(len(t.supernodes))
	neighbours, cliques, seenBy := g.neighbours(), slices.Clone(g.Cliques), slices.Repeat([]int32{-1}, g.Nodes)
	var lists arena
	var below []int32
	for s := range none {
		node, parent := &t.supernodes[s], none
		below = below[:0]
		meet := func(nodes ...int32) {
			for _, v := range nodes {
				if groupOf[v] > s && seenBy[v] != s {
					seenBy[v], below, parent = s, append(below, v), min(parent, groupOf[v])
				}
			}
		}
		for _, pivot := range node.pivots {
			for _, v := range neighbours[pivot] {
				if c := int(v) - g.Nodes; c >= 0 {
					meet(cliques[c]...)
					cliques[c] = nil
				} else {
					meet(v)
				}
			}
		}
		for child := node.lastChild; child >= 0; child = t.supernodes[child].sibling {
			meet(t.supernodes[child].below...)
		}
		if node.below = lists.copyOf(below); parent != none {
			node.parent, node.sibling, t.supernodes[parent].lastChild = parent, t.supernodes[parent].lastChild, s
		}
		for i := range node.pivots {
			length := float64(len(below) + i + 1)
			t.Entries, t.Flops = t.Entries+length, t.Flops+length*length
		}
	}
}

// amalgamate joins supernodes to their parents, where worthwhile accepts the joint width and the zeros that it adds.
func (t *Tree) amalgamate(worthwhile func(child, parent *supernode, zeros int) bool) {
	for s := range t.supernodes {
		node := &t.supernodes[s]
		for c := node.lastChild; c >= 0; c = t.supernodes[c].sibling {
			child := &t.supernodes[c]
			if worthwhile(child, node, len(child.pivots)*(len(node.pivots)+len(node.below)-len(child.below))) {
				node.pivots, child.pivots = slices.Concat(child.pivots, node.pivots), nil
			}
		}
	}
}

// postorder lists the supernodes so that each subtree is consecutive, which keeps its work in the cache.
func (t *Tree) postorder() []*supernode {
	var sequence []*supernode
	var stack []int32
	for s := range t.supernodes {
		if t.supernodes[s].parent < 0 {
			stack = append(stack, int32(s))
		}
	}
	for len(stack) > 0 {
		node := &t.supernodes[stack[len(stack)-1]]
		if stack = stack[:len(stack)-1]; node.pivots != nil {
			sequence = append(sequence, node)
		}
		from := len(stack)
		for child := node.lastChild; child >= 0; child = t.supernodes[child].sibling {
			stack = append(stack, child)
		}
		slices.Reverse(stack[from:])
	}
	slices.Reverse(sequence)
	return sequence
}
