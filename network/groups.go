package network

// groups partitions the buses. Each group is known by the place of its first bus.
type groups struct {
	place  map[string]int
	parent []int
}

func newGroups(buses []Bus) *groups {
	g := &groups{place: make(map[string]int, len(buses)), parent: make([]int, len(buses))}
	for i, bus := range buses {
		g.place[bus.Name], g.parent[i] = i, i
	}
	return g
}

func (g *groups) of(bus string) int {
	i := g.place[bus]
	for g.parent[i] != i {
		g.parent[i] = g.parent[g.parent[i]]
		i = g.parent[i]
	}
	return i
}

func (g *groups) join(a, b string) {
	i, j := g.of(a), g.of(b)
	g.parent[max(i, j)] = min(i, j)
}

// joinBuses returns the nodes: the groups of buses that have one balance and one angle.
func joinBuses(buses []Bus, lines []Line, all bool) *groups {
	nodes := newGroups(buses)
	for _, line := range lines {
		if line.Representation == SingleNode {
			nodes.join(line.From, line.To)
		}
	}
	if all {
		for _, bus := range buses {
			nodes.join(buses[0].Name, bus.Name)
		}
	}
	return nodes
}
