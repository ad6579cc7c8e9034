package lsq

import "math"

// A wide is a number in doubled precision, about 32 digits: the unevaluated sum hi + lo,
// where lo is at most half a unit in the last place of hi.
//
// The products below are converted to float64 to keep the compiler from fusing them with
// a later sum, which would spoil the error terms.
type wide struct{ hi, lo float64 }

// exactSum returns a + b without error, by Knuth's two-sum.
func exactSum(a, b float64) wide {
	sum := a + b
	fromB := sum - a
	return wide{sum, (a - (sum - fromB)) + (b - fromB)}
}

// normalised returns large + small, where small does not exceed large's magnitude by much.
func normalised(large, small float64) wide {
	sum := large + small
	return wide{sum, small - (sum - large)}
}

func (a wide) negated() wide { return wide{-a.hi, -a.lo} }

// plus returns a + b, with an error of about ε² times the larger of the two.
func (a wide) plus(b wide) wide {
	sum := exactSum(a.hi, b.hi)
	return normalised(sum.hi, sum.lo+(a.lo+b.lo))
}

func (a wide) minus(b wide) wide { return a.plus(b.negated()) }

func (a wide) times(b wide) wide {
	product := float64(a.hi * b.hi)
	return normalised(product, math.FMA(a.hi, b.hi, -product)+(a.hi*b.lo+a.lo*b.hi))
}

// over returns a/b: the rounded quotient, corrected by what it leaves of a.
func (a wide) over(b wide) wide {
	quotient := a.hi / b.hi
	remainder := math.FMA(-quotient, b.hi, a.hi) + (a.lo - quotient*b.lo)
	return normalised(quotient, remainder/b.hi)
}

// sqrt returns the root of a positive a: the rounded root, and one step of Newton's method.
func (a wide) sqrt() wide {
	root := math.Sqrt(a.hi)
	return normalised(root, (math.FMA(-root, root, a.hi)+a.lo)/(2*root))
}

// shifted returns a·2ⁿ.
func (a wide) shifted(n int) wide {
	if !isNormalExponent(n) {
		return wide{math.Ldexp(a.hi, n), math.Ldexp(a.lo, n)}
	}
	return a.scaled(powerOfTwo(n))
}

// scaled returns a·power, for a power of two.
func (a wide) scaled(power float64) wide { return wide{float64(a.hi * power), float64(a.lo * power)} }

func isNormalExponent(n int) bool { return -1022 <= n && n <= 1023 }

// powerOfTwo takes a normal exponent.
func powerOfTwo(n int) float64 { return math.Float64frombits(uint64(n+1023) << 52) }

// wides is a vector of wide numbers, with the high and the low parts in separate lists.
type wides struct{ hi, lo []float64 }

func newWides(n int) wides { return wides{make([]float64, n), make([]float64, n)} }

func (v *wides) at(i int) wide { return wide{v.hi[i], v.lo[i]} }

func (v *wides) set(i int, a wide) { v.hi[i], v.lo[i] = a.hi, a.lo }

func (v *wides) slice(from, to int) wides { return wides{v.hi[from:to], v.lo[from:to]} }
