package lsq

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol/internal/tile"
)

func randomWides(rng *rand.Rand, n, room int) *wides {
	v := newWides(room)
	for i := range n {
		v.set(i, exactSum(rng.NormFloat64(), epsilon*rng.NormFloat64()))
	}
	return &v
}

// The usual comparison of twins would not see the low parts.
func TestOuterKernelsMatchTheirTwins(t *testing.T) {
	defer func(budget int) { tile.CallBudget = budget }(tile.CallBudget)
	tile.CallBudget = 200
	onEveryPath(t, func(t *testing.T) {
		rng := newRand()
		for n := 1; n < 20; n++ {
			stride, top := paddedLength(n), rng.IntN(n)*(n%2)
			a, b := randomWides(rng, n, n), randomWides(rng, n, stride)
			got := randomWides(rng, (n+1)*stride, (n+1)*stride)
			want := &wides{slices.Clone(got.hi), slices.Clone(got.lo)}
			addOuterGeneric(want, top, n, a, b)
			addOuter(got, top, n, a, b)
			for at := range got.hi {
				i, j := at/stride, at%stride
				if isWorkSpace := top <= i && i < n && i-3 <= j && j < i; isWorkSpace {
					continue
				}
				if gap := got.at(at).minus(want.at(at)).hi; !(math.Abs(gap) < 1e-30) {
					t.Fatalf("order %d from row %d: element (%d, %d) is off by %g", n, top, i, j, gap)
				}
			}
		}
	})
}

func TestWideArithmetic(t *testing.T) {
	rng, e := newRand(), newExact(0, 300)
	for range 200 {
		v := randomWides(rng, 3, paddedLength(3))
		x, y := v.at(0), v.at(1)
		for i, c := range []struct{ got, a, b, c wide }{ // got = a·b + c
			{x.plus(y), x, wide{hi: 1}, y},
			{x.times(y), x, y, wide{}},
			{x, x.over(y), y, wide{}},
			{x.times(x), x.times(x).sqrt(), x.times(x).sqrt(), wide{}},
			{outerOfOne(x, y, v.at(2)), x, y, v.at(2)},
		} {
			gap := e.product(e.ofWide(c.a), e.ofWide(c.b))
			gap.Add(gap, e.ofWide(c.c)).Sub(gap, e.ofWide(c.got))
			require.LessOrEqual(t, math.Abs(rounded(gap)), 8*wideRounding*(math.Abs(c.a.hi*c.b.hi)+math.Abs(c.c.hi)), i)
		}
	}
}

// outerOfOne returns a·b + c, by addOuter.
func outerOfOne(a, b, c wide) wide {
	var vectors [3]wides
	for i, v := range []wide{a, b, c} {
		vectors[i] = newWides(paddedLength(1))
		vectors[i].set(0, v)
	}
	addOuter(&vectors[2], 0, 1, &vectors[0], &vectors[1])
	return vectors[2].at(0)
}
