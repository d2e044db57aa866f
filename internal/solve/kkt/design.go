package kkt

import (
	"fmt"
	"os"
	"strconv"
	"time"

	"github.com/gridplan/gridplan/internal/solve/ldl"
	"github.com/gridplan/gridplan/internal/solve/team"
)

func Env(name string, def float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv(name), 64); err == nil {
		return v
	}
	return def
}

// design is one way to factorise a matrix.
type design struct {
	*template
	lanes                 int
	blockTree, borderTree *ldl.Tree
}

func (d *design) groups() int { return (len(d.blocks) + d.lanes - 1) / d.lanes }

func chooseDesign(m *Matrix, workers *team.Team) *design {
	t0 := time.Now()
	length := m.Cycles[0].Day
	if len(m.Cycles) == 1 && m.Cycles[0].Len < 3*length {
		length = 0
	}
	d := &design{template: newTemplate(newPartition(m, int(Env("LEN", float64(length))))), lanes: 4}
	if len(d.blocks) > 12 {
		d.lanes = ldl.MostLanes()
	}
	d.lanes = int(Env("LANES", float64(d.lanes)))
	t1 := time.Now()
	workers.Each(2, func(_, i int) {
		if i == 0 {
			d.blockTree = ldl.Analyse(&d.graph, ldl.Rule(Env("RULE", 2)))
		} else {
			d.borderTree = ldl.Analyse(&d.border, ldl.Rule(Env("BRULE", 0)))
		}
	})
	if Env("V", 0) > 0 {
		fmt.Printf("blocks %d slots %d+%d nodes %d | L %.2fM %.3fGF | border %d L %.2fM %.3fGF | %v %v\n", len(d.blocks), d.graph.Pivots, d.graph.Nodes-d.graph.Pivots, len(m.Labels),
			d.blockTree.Entries*float64(len(d.blocks))/1e6, d.blockTree.Flops*float64(len(d.blocks))/1e9, d.border.Nodes, d.borderTree.Entries/1e6, d.borderTree.Flops/1e9, t1.Sub(t0), time.Since(t1))
	}
	return d
}
