package service

import (
	"fmt"
	"slices"
	"strings"
)

// Fault is input that a service cannot use: a key of the spec or, if Series is set, one step of a series.
type Fault struct {
	Key     string
	Series  string
	Step    int
	Message string
}

func (f *Fault) Error() string { return f.Key + f.Series + ": " + f.Message }

// KeyFault blames a key of the spec, given in full.
func KeyFault(key, format string, args ...any) error {
	return &Fault{Key: key, Message: fmt.Sprintf(format, args...)}
}

// SeriesFault blames one value of a series.
func SeriesFault(series string, step int, format string, args ...any) error {
	return &Fault{Series: series, Step: step, Message: fmt.Sprintf(format, args...)}
}

// Checker takes what is wrong with a key of the spec.
type Checker func(key, message string)

// In returns the checker of a table inside this one, or of an entry of a list.
func (c Checker) In(path ...any) Checker {
	var prefix strings.Builder
	for _, part := range path {
		fmt.Fprintf(&prefix, "%v.", part)
	}
	return func(key, message string) { c(prefix.String()+key, message) }
}

// Require reports the message unless ok.
func (c Checker) Require(ok bool, key, format string, args ...any) {
	if !ok {
		c(key, fmt.Sprintf(format, args...))
	}
}

// Largest is far above any price or power, and far below what a solver takes for infinity.
const Largest = 1e12

// Number requires a value of a size that can be computed with.
func (c Checker) Number(key string, value float64) { c.Between(key, value, -Largest, Largest) }

// Positive requires a value above zero.
func (c Checker) Positive(key string, value float64) {
	c.Require(value > 0, key, "must be given and above 0, but is %g", value)
	c.Number(key, value)
}

// NotNegative requires a value of zero or more.
func (c Checker) NotNegative(key string, value float64) {
	c.Require(value >= 0, key, "must not be negative, but is %g", value)
	c.Number(key, value)
}

// Between requires a value from low to high.
func (c Checker) Between(key string, value, low, high float64) {
	c.Require(low <= value && value <= high, key, "must be from %g to %g, but is %g", low, high, value)
}

// Share requires a fraction above zero and at most one.
func (c Checker) Share(key string, value float64) {
	c.Require(value > 0 && value <= 1, key, "must be a fraction above 0 and at most 1, but is %g", value)
}

// OneOf requires one of some words.
func (c Checker) OneOf(key, value string, words ...string) {
	c.Require(slices.Contains(words, value), key, `must be "%s", but is %q`, strings.Join(words, `" or "`), value)
}
