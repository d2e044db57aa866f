package chart

import (
	"sync"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// measurer remembers the sizes of texts, because a plot measures each of its labels many times over.
type measurer struct {
	text.Handler
	boxes, extents sync.Map
}

var texts = &measurer{Handler: plot.DefaultTextHandler}

func (m *measurer) Box(s string, f font.Font) (width, height, depth vg.Length) {
	type key struct {
		text string
		font font.Font
	}
	if known, ok := m.boxes.Load(key{s, f}); ok {
		box := known.([3]vg.Length)
		return box[0], box[1], box[2]
	}
	width, height, depth = m.Handler.Box(s, f)
	m.boxes.Store(key{s, f}, [3]vg.Length{width, height, depth})
	return width, height, depth
}

func (m *measurer) Extents(f font.Font) font.Extents {
	known, ok := m.extents.Load(f)
	if !ok {
		known, _ = m.extents.LoadOrStore(f, m.Handler.Extents(f))
	}
	return known.(font.Extents)
}
