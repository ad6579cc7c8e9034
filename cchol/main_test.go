package cchol_test

import (
	"flag"
	"math"
	"slices"
	"testing"

	"github.com/chol/chol/cchol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

// sizes has a factor of one element, one with every kind of tail, and one of several blocks.
var sizes = []int{1, 3, 15, 71}

func TestMain(m *testing.M) {
	flag.Parse()
	if testing.Short() {
		sizes = []int{1, 3, 39}
	}
	cchol.LowerThresholds()
	m.Run()
}

var (
	update   = []float64{1}
	downdate = []float64{-1}
)

// eachRoute makes the change by ±xxᴴ in each way: alone, and in equal parts through RankK.
func eachRoute(sign float64, x check.Complex, run func(alpha []float64, x check.Complex)) {
	run([]float64{sign}, x)
	run(fixture.Signs(4, sign/4), slices.Repeat(x, 4))
}

// eachChange is eachRoute for both signs.
func eachChange(x check.Complex, run func(alpha []float64, x check.Complex)) {
	eachRoute(1, x, run)
	eachRoute(-1, x, run)
}

func randomProblem(n int, reach float64) (r, x check.Complex) {
	rng := check.Rand(uint64(n))
	r = check.RandomComplexFactor(rng, n)
	return r, check.ComplexVectorsOfReach(rng, r, 1, reach)
}

// randomVectors returns vectors whose downdates succeed together below a reach of 1.
func randomVectors(r check.Complex, k int, reach float64) check.Complex {
	return check.ComplexVectorsOfReach(check.Rand(uint64(k)), r, k, reach/math.Sqrt(float64(k)))
}

func withPhases(r check.Complex) check.Complex {
	return r.TurnRows(check.Phases(check.Rand(5), len(r)))
}

// eachEmbedding runs a small problem alone, and spread over an identity that reaches
// the vector loops and a second block.
func eachEmbedding(r check.Complex, x []complex128, run func(r, x check.Complex, places []int)) {
	for _, e := range []struct {
		n      int
		places []int
	}{{len(r), []int{0, 1, 2}}, {45, []int{5, 34, 44}}} {
		large, long, places := check.Identity(e.n).AsComplex(), make([]complex128, e.n), e.places[:len(r)]
		for i, row := range places {
			long[row] = x[i]
			for j, column := range places {
				large[row][column] = r[i][j]
			}
		}
		run(large, check.Complex{long}, places)
	}
}
