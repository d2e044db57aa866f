package timerep

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
)

// Feature is a series by which times are compared. It is scaled to run from 0 to 1,
// and Weight multiplies its squared differences.
type Feature struct {
	Values []float64 // one for each step of the year, in any unit
	Weight float64
}

// normalise returns a point for each step of a chronological calendar, one after another,
// with a coordinate for each feature.
func normalise(year *Calendar, features []Feature) ([]float64, error) {
	if year.Len() == 0 || !year.IsChronological() {
		return nil, errors.New("only a chronological calendar can be reduced")
	}
	points := make([]float64, year.Len()*len(features))
	for i, f := range features {
		if len(f.Values) != year.Len() {
			return nil, fmt.Errorf("feature %d has %d values, but the calendar has %d steps", i, len(f.Values), year.Len())
		}
		least, most := floats.Min(f.Values), floats.Max(f.Values)
		if least == most {
			continue
		}
		factor := math.Sqrt(f.Weight)
		for p, v := range f.Values {
			points[p*len(features)+i] = (v - least) / (most - least) * factor
		}
	}
	if floats.HasNaN(points) {
		return nil, errors.New("a feature has a negative weight, or a value that is not a finite number")
	}
	return points, nil
}

// distances holds the squared distance between each two points.
type distances [][]float64

func newDistances(points [][]float64) distances {
	d, norms := make(distances, len(points)), make([]float64, len(points))
	for i, point := range points {
		d[i], norms[i] = make([]float64, len(points)), floats.Dot(point, point)
	}
	// A band of points stays in the cache while all earlier ones pass by.
	const band = 8
	inParallel((len(points)+band-1)/band, func(b int) {
		end := min((b+1)*band, len(points))
		for j := range end {
			for i := max(b*band, j+1); i < end; i++ {
				d[i][j] = max(0, norms[i]+norms[j]-2*floats.Dot(points[i], points[j]))
				d[j][i] = d[i][j]
			}
		}
	})
	return d
}

// medoid returns the member that is nearest to the members' mean.
func (d distances) medoid(members []int) int {
	sums := make([]float64, len(members))
	for m, i := range members {
		for _, j := range members {
			sums[m] += d[i][j]
		}
	}
	return members[floats.MinIdx(sums)]
}
