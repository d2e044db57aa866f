package main

import (
	"math"
	"math/rand/v2"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/stat"
)

const (
	seed      = 2021
	yearHours = 8760

	demandMWh   = 31.6e6
	inflowMWh   = 1.545e6
	windFactor  = 0.31
	solarFactor = 0.22
)

var newYearsDay = time.Date(2021, time.January, 1, 0, 0, 0, 0, time.UTC)

// year is the hourly demand and weather of an invented place with a climate like Spain's.
type year struct {
	demand, wind, solar, inflow []float64
}

func newYear() year {
	random := rand.New(rand.NewPCG(seed, 0))
	// Atlantic lows bring wind, cloud and rain together, and their absence brings cold or heat.
	storms := weather(random, 60)
	return year{
		demand: demand(storms, weather(random, 96)),
		wind:   wind(storms, weather(random, 8)),
		solar:  solar(storms, weather(random, 20)),
		inflow: inflow(storms),
	}
}

func demand(storms, temperature []float64) []float64 {
	shape := func(t int) float64 {
		hour := float64(t % 24)
		daily := 0.92 - 0.15*bump(hour, 3.5, 2.8) + 0.14*bump(hour, 11.5, 3.2) + 0.17*bump(hour, 20, 2.2)
		seasonal := 1 + 0.055*wave(day(t), 20, 365.0/2) + 0.025*wave(day(t), 15, 365)
		return daily * seasonal * weekday(t) * (1 + 0.02*temperature[t] - 0.008*storms[t])
	}
	return withMean(demandMWh/yearHours, 1, shape)
}

func weekday(t int) float64 {
	switch newYearsDay.Add(time.Duration(t) * time.Hour).Weekday() {
	case time.Saturday:
		return 0.91
	case time.Sunday:
		return 0.85
	default:
		return 1
	}
}

// wind passes a wind speed through the S-shaped power curve of a spread-out fleet.
func wind(storms, gusts []float64) []float64 {
	return withMean(windFactor, 3, func(t int) float64 {
		speed := 1.05*storms[t] + 0.35*gusts[t] + 0.35*wave(day(t), 30, 365) + 0.12*wave(float64(t%24), 19, 24)
		return 1 / (1 + math.Exp(0.8-speed))
	})
}

// solar follows the sun's height at 40° north, flattened as by tracking panels and dimmed by cloud.
func solar(storms, clouds []float64) []float64 {
	const latitude, tilt = 40 * math.Pi / 180, 23.44 * math.Pi / 180
	return withMean(solarFactor, 3, func(t int) float64 {
		declination := tilt * wave(day(t), 172, 365)
		height := math.Sin(latitude)*math.Sin(declination) + math.Cos(latitude)*math.Cos(declination)*wave(float64(t%24), 12, 24)
		cover := 1 / (1 + math.Exp(1.6-0.7*storms[t]-1.1*clouds[t]-0.6*wave(day(t), 15, 365)))
		return math.Pow(max(height, 0), 0.75) * (1 - 0.8*cover)
	})
}

// inflow is a spring melt, and rain that drains from the catchment over some weeks.
func inflow(storms []float64) []float64 {
	const drainHours = 400
	wetness := make([]float64, yearHours)
	for t := 1; t < yearHours; t++ {
		wetness[t] = wetness[t-1] + (storms[t]-wetness[t-1])/drainHours
	}
	return withMean(inflowMWh/yearHours, 1, func(t int) float64 {
		return (1 + 0.5*wave(day(t), 100, 365)) * math.Exp(0.5*wetness[t])
	})
}

// weather returns noise of mean 0 and variance 1 that forgets its past over about the given hours.
func weather(random *rand.Rand, memoryHours float64) []float64 {
	kept := math.Exp(-1 / memoryHours)
	noise, level := make([]float64, yearHours), random.NormFloat64()
	for t := range noise {
		level = kept*level + math.Sqrt(1-kept*kept)*random.NormFloat64()
		noise[t] = level
	}
	mean, deviation := stat.MeanStdDev(noise, nil)
	floats.AddConst(-mean, noise)
	floats.Scale(1/deviation, noise)
	return noise
}

// hourly returns a value for each hour of the year, rounded so that the workbooks stay small and readable.
func hourly(decimals int, value func(t int) float64) []float64 {
	series := make([]float64, yearHours)
	for t := range series {
		series[t] = scalar.Round(value(t), decimals)
	}
	return series
}

// withMean is hourly for a shape that is scaled to the given mean.
func withMean(mean float64, decimals int, shape func(t int) float64) []float64 {
	sum := 0.0
	for t := range yearHours {
		sum += shape(t)
	}
	return hourly(decimals, func(t int) float64 { return shape(t) * mean * yearHours / sum })
}

func day(t int) float64 { return float64(t) / 24 }

// wave swings between -1 and 1, and is highest at peak.
func wave(x, peak, period float64) float64 { return math.Cos(2 * math.Pi * (x - peak) / period) }

// bump is a bell of height 1 around an hour of the day.
func bump(hour, centre, width float64) float64 {
	z := math.Remainder(hour-centre, 24) / width
	return math.Exp(-z * z / 2)
}
