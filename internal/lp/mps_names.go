package lp

import (
	"sort"
	"strconv"
	"strings"
)

// namer gives the members of runs names that are unique, and that every MPS reader accepts.
// Users' names may hold anything, so two of them can come out alike; the later one then gets "~" and its place.
type namer struct {
	runs []Run
	// stems are the names up to the member's label, and labels the members' labels on each timeline.
	stems  []string
	labels map[*Timeline][]string
}

func newNamer(runs []Run) *namer {
	n := &namer{runs: runs, stems: make([]string, len(runs)), labels: map[*Timeline][]string{}}
	taken := map[string]bool{}
	for i, run := range runs {
		var parts []string
		if run.Owner != "" {
			parts = append(parts, sanitised(run.Owner))
		}
		if run.Timeline != nil {
			n.addLabels(run.Timeline)
			if run.Timeline.Name != "" {
				parts = append(parts, sanitised(run.Timeline.Name))
			}
		}
		n.stems[i] = unique(sanitised(run.Name)+"("+strings.Join(parts, ","), i, taken)
	}
	return n
}

func (n *namer) addLabels(steps *Timeline) {
	if n.labels[steps] != nil {
		return
	}
	labels, taken := make([]string, steps.Len()), map[string]bool{}
	for t := range labels {
		labels[t] = unique(sanitised(steps.Label(t)), t, taken)
	}
	n.labels[steps] = labels
}

// name returns a name such as "output(Wind)[rp01,k0003]". Brackets never occur in a stem or a label,
// so the two cannot run together.
func (n *namer) name(index int) string {
	i := sort.Search(len(n.runs), func(i int) bool { return n.runs[i].First+n.runs[i].Len > index })
	run := &n.runs[i]
	stem, open := strings.CutSuffix(n.stems[i], "(")
	if !open {
		stem += ")"
	}
	switch {
	case run.Timeline != nil:
		return stem + "[" + n.labels[run.Timeline][index-run.First] + "]"
	case run.Len > 1:
		return stem + "[" + strconv.Itoa(index-run.First) + "]"
	default:
		return stem
	}
}

func unique(name string, place int, taken map[string]bool) string {
	if taken[name] {
		return name + "~" + strconv.Itoa(place)
	}
	taken[name] = true
	return name
}

// sanitised keeps ASCII letters, digits and a few marks, and is short enough that a whole name has under 255 bytes.
func sanitised(text string) string {
	const longest = 60
	text = strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' || strings.ContainsRune(".,-", r) {
			return r
		}
		return '_'
	}, text)
	return text[:min(len(text), longest)]
}
