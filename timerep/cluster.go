package timerep

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Method is how periods are put into groups, and what stands for a group.
type Method string

// The clustering methods.
const (
	KMeans       Method = "kmeans"       // groups around their means, which stand for them
	KMedoids     Method = "kmedoids"     // groups around real periods, which stand for them
	Hierarchical Method = "hierarchical" // Ward's merging; each group's most central period stands for it
)

// maxRealPeriods is 20 years of days. The distances between them take 450 MB.
const maxRealPeriods = 7500

// Clustering says how to choose representative periods.
type Clustering struct {
	// Periods is the number of periods wanted, those in Keep included.
	Periods     int
	PeriodHours float64
	// Keep lists real periods, counted from 0, that stand for themselves alone.
	Keep   []int
	Method Method
	Seed   uint64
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
	length, err := year.PeriodSteps(o.PeriodHours)
	if err != nil {
		return nil, err
	}
	whole := year.Len() / length
	o.Keep = slices.Compact(slices.Sorted(slices.Values(o.Keep)))
	if err := o.check(whole, year.Len()%length > 0); err != nil {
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
	groups := o.groups(periods)
	r := newPeriodReduction(year, length, groups, o.Method != KMeans)
	if year.Len()%length > 0 {
		r.addRemainder(nearestGroup(points[whole*size:], periods, groups))
	}
	return r, nil
}

func (o Clustering) check(whole int, remainder bool) error {
	switch {
	case !slices.Contains([]Method{KMeans, KMedoids, Hierarchical}, o.Method):
		return fmt.Errorf("there is no clustering method %q", o.Method)
	case whole > maxRealPeriods:
		return fmt.Errorf("the series hold %d periods of %.6g hours, and at most %d can be clustered", whole, o.PeriodHours, maxRealPeriods)
	case o.Periods > whole:
		return fmt.Errorf("the series hold only %d whole periods of %.6g hours", whole, o.PeriodHours)
	case o.Periods < 1:
		return fmt.Errorf("%d periods cannot stand for a year", o.Periods)
	case len(o.Keep) > 0 && (o.Keep[0] < 0 || o.Keep[len(o.Keep)-1] >= whole):
		return fmt.Errorf("the periods to keep must be from 0 to %d", whole-1)
	case o.Periods < len(o.Keep), o.Periods == len(o.Keep) && (o.Periods < whole || remainder):
		return fmt.Errorf("at least %d periods are needed: %d for the extremes, and one for the rest of the year", len(o.Keep)+1, len(o.Keep))
	}
	return nil
}

// groups returns the groups of periods, in the order in which the year first meets them.
func (o Clustering) groups(periods [][]float64) []group {
	var groups []group
	var rest []int
	var points [][]float64
	for i, point := range periods {
		if slices.Contains(o.Keep, i) {
			groups = append(groups, group{members: []int{i}, centre: i, kept: true})
		} else {
			rest, points = append(rest, i), append(points, point)
		}
	}
	d := newDistances(points)
	for _, members := range o.partition(d, o.Periods-len(o.Keep)) {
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
