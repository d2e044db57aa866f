package timerep

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// ClusterMethod is how times are put into groups, and what stands for a group (pClusterMethod).
type ClusterMethod string

// The clustering methods.
const (
	KMeans       ClusterMethod = "kmeans"       // groups around their means, which stand for them
	KMedoids     ClusterMethod = "kmedoids"     // groups around real periods, which stand for them
	Hierarchical ClusterMethod = "hierarchical" // Ward's merging; each group's most central period stands for it
	Segments     ClusterMethod = "segments"     // merges neighbouring steps and keeps their order; their mean stands for them
)

// ClusterMethods lists them all, the default first.
func ClusterMethods() []ClusterMethod {
	return []ClusterMethod{KMedoids, KMeans, Hierarchical, Segments}
}

// maxRealPeriods is 20 years of days. The distances between them take 450 MB.
const maxRealPeriods = 7500

// Clustering says how to choose representative periods.
type Clustering struct {
	// Periods is the number of periods wanted, the kept ones included.
	// Segments gives one period, with as many steps as these would have.
	Periods int
	// PeriodHours is the length of a period: 24 for days, 168 for weeks.
	PeriodHours float64
	// Keep lists real steps, counted from 0. The whole period or the segment that holds one stands for itself alone.
	Keep   []int
	Method ClusterMethod
	// Seed draws the random starts of KMeans and KMedoids.
	Seed uint64
}

// group is the real periods that one modelled period stands for.
type group struct {
	members []int // in order
	centre  int
	kept    bool
}

// Cluster chooses periods that stand for a chronological calendar. Steps after the last whole period
// are indexed to the start of the period most like them, whose weight grows by their share of a period.
func Cluster(year *Calendar, features []Feature, o Clustering) (*Reduction, error) {
	points, err := normalise(year, features)
	if err != nil {
		return nil, err
	}
	if o.Method == Segments {
		return mergeSteps(year, points, o)
	}
	length, err := year.PeriodSteps(o.PeriodHours)
	if err != nil {
		return nil, err
	}
	whole := year.Len() / length
	kept, err := periodsHolding(o.Keep, length, whole)
	if err != nil {
		return nil, err
	}
	if err := o.check(len(kept), whole, year.Len()%length > 0); err != nil {
		return nil, err
	}
	for p := range year.Len() {
		floats.Scale(math.Sqrt(year.Hours(p)), points[p*len(features):][:len(features)])
	}
	size := length * len(features)
	periods := make([][]float64, whole)
	for i := range periods {
		periods[i] = points[i*size:][:size]
	}
	groups := o.groups(periods, kept)
	r := newPeriodReduction(year, length, groups, o.Method != KMeans)
	if year.Len()%length > 0 {
		r.addRemainder(nearestGroup(points[whole*size:], periods, groups))
	}
	return r, nil
}

// periodsHolding returns the periods, of length steps each, that the steps are in.
func periodsHolding(steps []int, length, whole int) (map[int]bool, error) {
	periods := map[int]bool{}
	for _, p := range steps {
		if p < 0 || p >= whole*length {
			return nil, fmt.Errorf("the steps to keep must be from 0 to %d", whole*length-1)
		}
		periods[p/length] = true
	}
	return periods, nil
}

func (o Clustering) check(kept, whole int, remainder bool) error {
	switch {
	case !slices.Contains(ClusterMethods(), o.Method):
		return fmt.Errorf("there is no clustering method %q", o.Method)
	case whole > maxRealPeriods:
		return fmt.Errorf("the series hold %d periods of %.6g hours, and at most %d can be clustered", whole, o.PeriodHours, maxRealPeriods)
	case o.Periods > whole:
		return fmt.Errorf("the series hold only %d whole periods of %.6g hours", whole, o.PeriodHours)
	case o.Periods < 1:
		return fmt.Errorf("%d periods cannot stand for a year", o.Periods)
	case o.Periods < kept, o.Periods == kept && (o.Periods < whole || remainder):
		return fmt.Errorf("at least %d periods are needed: %d for the extremes, and one for the rest of the year", kept+1, kept)
	}
	return nil
}

// groups returns the groups of periods, in the order in which the year first meets them.
func (o Clustering) groups(periods [][]float64, kept map[int]bool) []group {
	var groups []group
	var rest []int
	var points [][]float64
	for i, point := range periods {
		if kept[i] {
			groups = append(groups, group{members: []int{i}, centre: i, kept: true})
		} else {
			rest, points = append(rest, i), append(points, point)
		}
	}
	d := newDistances(points)
	for _, members := range o.partition(d, o.Periods-len(kept)) {
		g := group{centre: rest[d.medoid(members)]}
		for _, m := range members {
			g.members = append(g.members, rest[m])
		}
		groups = append(groups, g)
	}
	slices.SortFunc(groups, func(a, b group) int { return cmp.Compare(a.members[0], b.members[0]) })
	return groups
}

// partition splits the points into k groups, none of them empty.
func (o Clustering) partition(d distances, k int) [][]int {
	random := rand.New(rand.NewPCG(o.Seed, 0))
	switch {
	case o.Method == Hierarchical || k == len(d):
		return ward(d, k)
	case o.Method == KMeans:
		return bestOfStarts(d, k, random, kMeans)
	default:
		return bestOfStarts(d, k, random, kMedoids)
	}
}

// nearestGroup returns the group, other than a kept one, whose centre begins most like the given start of a period.
func nearestGroup(start []float64, periods [][]float64, groups []group) int {
	gaps := make([]float64, len(groups))
	for i, g := range groups {
		if gaps[i] = floats.Distance(start, periods[g.centre][:len(start)], 2); g.kept {
			gaps[i] = math.Inf(1)
		}
	}
	return floats.MinIdx(gaps)
}

// newPeriodReduction lays the groups out as periods of length steps, which copy their centres or are their means.
func newPeriodReduction(year *Calendar, length int, groups []group, copyCentres bool) *Reduction {
	r := &Reduction{year: year, stands: make([]int, year.Len())}
	r.Calendar = Calendar{Steps: slices.Clone(year.Steps[:length]), Index: r.stands, Start: year.Start}
	for i, g := range groups {
		weight := float64(len(g.members)) * year.Periods[0].Weight
		r.Calendar.Periods = append(r.Calendar.Periods, Period{Name: periodName(i), Weight: weight})
		for k := range length {
			for _, member := range g.members {
				r.stands[member*length+k] = i*length + k
			}
			r.kept = append(r.kept, g.kept)
			if copyCentres {
				r.source = append(r.source, g.centre*length+k)
			}
		}
	}
	return r
}

// addRemainder lets the start of a period stand for the steps after the year's last whole period.
func (r *Reduction) addRemainder(period int) {
	length := len(r.Calendar.Steps)
	first, hours, periodHours := r.year.Len()/length*length, 0.0, 0.0
	for k, step := range r.Calendar.Steps {
		periodHours += step.Hours
		if first+k < r.year.Len() {
			r.stands[first+k] = period*length + k
			hours += step.Hours
		}
	}
	r.Calendar.Periods[period].Weight += hours / periodHours * r.year.Periods[0].Weight
}
