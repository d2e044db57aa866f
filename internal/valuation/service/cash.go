package service

import "gonum.org/v1/gonum/floats"

// Cash is the money of each step. Income is positive, and nil is none.
type Cash []float64

// Sale returns what a series in MW makes at a series of prices.
func (c Clock) Sale(mw, price []float64) Cash {
	return Cash(floats.MulTo(c.Zeros(), mw, price)).Times(c.Hours())
}

// SaleAt returns what a series in MW makes at one price.
func (c Clock) SaleAt(mw []float64, price float64) Cash { return Cash(mw).Times(price * c.Hours()) }

// Evenly spreads an amount a year over the steps.
func (c Clock) Evenly(yearly float64) Cash { return c.Constant(yearly * c.Years() / float64(c.Len)) }

// Times returns a multiple.
func (c Cash) Times(factor float64) Cash { return floats.ScaleTo(make([]float64, len(c)), factor, c) }

// Plus returns a sum.
func (c Cash) Plus(other Cash) Cash {
	sum := make(Cash, max(len(c), len(other)))
	copy(sum, c)
	floats.Add(sum[:len(other)], other)
	return sum
}

// Minus returns a difference.
func (c Cash) Minus(other Cash) Cash { return c.Plus(other.Times(-1)) }
