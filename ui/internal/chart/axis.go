package chart

import (
	"math"
	"strconv"
)

// An axis maps values to shares of its length.
type axis struct {
	low, high float64
	log       bool
	ticks     []float64
}

// linear returns an axis over a range, with at most a number of round ticks.
// They are whole numbers unless the range is within 1.
func linear(low, high float64, most int) axis {
	if high <= low {
		high = low + 1
	}
	a, step := axis{low: low, high: high}, roundUp((high-low)/float64(max(1, most-1)))
	if high-low >= 1 {
		step = max(step, 1)
	}
	for i := math.Ceil(low / step); i*step <= high*(1+1e-9); i++ {
		a.ticks = append(a.ticks, i*step)
	}
	return a
}

// logarithmic returns an axis from 0, with ticks at powers of ten.
func logarithmic(high float64, most int) axis {
	a := axis{high: max(high, 10), log: true, ticks: []float64{0}}
	powers := int(math.Log10(a.high) + 1e-9)
	every := 1 + (powers-1)/max(1, most-1)
	for power := every; power <= powers; power += every {
		a.ticks = append(a.ticks, math.Pow10(power))
	}
	return a
}

func (a axis) share(v float64) float32 {
	if a.log {
		return float32(math.Log1p(v) / math.Log1p(a.high))
	}
	return float32((v - a.low) / (a.high - a.low))
}

// roundUp returns the first of 1, 2 and 5 times a power of ten that is at least v.
func roundUp(v float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(v))))
	for _, digit := range []float64{1, 2, 5} {
		if digit*power >= v {
			return digit * power
		}
	}
	return 10 * power
}

// short writes a number with three digits at most, as in 2.82k.
func short(v float64) string {
	unit := ""
	for _, next := range []string{"k", "M", "G", "T"} {
		if v >= 999.5 {
			v, unit = v/1000, next
		}
	}
	return strconv.FormatFloat(v, 'g', 3, 64) + unit
}
