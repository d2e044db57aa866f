package output

import (
	"math"
	"strconv"
)

// appendNumber writes up to 15 significant digits. Most results are whole or rounded to millionths,
// and integer arithmetic gives the same text for those several times sooner.
func appendNumber(b []byte, x float64) []byte {
	const million = 1e6
	size := math.Abs(x)
	if size < 1e15 && x == math.Trunc(x) {
		return strconv.AppendInt(b, int64(x), 10)
	}
	millionths := uint64(min(size, 1e9)*million + 0.5)
	if size < 1e-4 || size >= 1e9 || float64(millionths)/million != size {
		return strconv.AppendFloat(b, x, 'g', 15, 64)
	}
	if x < 0 {
		b = append(b, '-')
	}
	b = strconv.AppendUint(b, millionths/million, 10)
	point := len(b)
	b = strconv.AppendUint(b, million+millionths%million, 10) // the leading 1 keeps the zeros, and makes room for the point
	b[point] = '.'
	for b[len(b)-1] == '0' {
		b = b[:len(b)-1]
	}
	return b
}
