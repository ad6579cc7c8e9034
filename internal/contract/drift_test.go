package contract

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

// A route makes changes of one sign, by the vectors that x holds end to end.
type route[T chol.Float] struct {
	name   string
	change func(f *fixture.Factor[T], sign T, x []T) error
	ldl    bool
}

func inTurn[T chol.Float](call func(f *fixture.Factor[T], sign T, x []T) error) func(*fixture.Factor[T], T, []T) error {
	return func(f *fixture.Factor[T], sign T, x []T) error {
		for vector := range slices.Chunk(x, f.N) {
			if err := call(f, sign, vector); err != nil {
				return err
			}
		}
		return nil
	}
}

func routes[T chol.Float](l fixture.Layout) []route[T] {
	all := []route[T]{
		{name: "RankOne", change: inTurn((*fixture.Factor[T]).RankOne)},
		{name: "DowndateA", change: inTurn(func(f *fixture.Factor[T], sign T, x []T) error {
			if sign > 0 {
				return f.Update(x)
			}
			return f.DowndateA(x)
		})},
		{name: "RankK", change: func(f *fixture.Factor[T], sign T, x []T) error {
			return f.Factor.RankK(slices.Repeat([]T{sign}, len(x)/f.N), x, f.N)
		}},
		{name: "RankK by threes", change: func(f *fixture.Factor[T], sign T, x []T) (err error) {
			for few := range slices.Chunk(x, 3*f.N) {
				err = errors.Join(err, f.Factor.RankK([]T{sign, sign, sign}[:len(few)/f.N], few, f.N))
			}
			return err
		}},
	}
	if l.Lower {
		return all
	}
	return append(all, route[T]{name: "LDL", ldl: true, change: inTurn(func(f *fixture.Factor[T], sign T, x []T) error {
		return f.LDL().RankOne(sign, x)
	})})
}

func (r route[T]) factor(f *fixture.Factor[T]) check.Dense {
	if r.ldl {
		return fixture.FromLDL(f.R())
	}
	return f.R()
}

// A stream is standard normal vectors that share some multiple of one more normal number.
func stream[T chol.Float](rng *rand.Rand, count, n int, shared float64) []T {
	x := make([]T, 0, count*n)
	for range count {
		common := shared * rng.NormFloat64()
		for range n {
			x = append(x, T(common+rng.NormFloat64()))
		}
	}
	return x
}

// requireNoDrift holds u to the factor of the change after m steps.
func requireNoDrift[T chol.Float](t *testing.T, want check.Change, u check.Dense, m int, name string) {
	t.Helper()
	drift := want.PaperResidual(u) / check.Eps[T]() / math.Sqrt(float64(m))
	t.Logf("%s: %.2f·√m·ε", name, drift)
	require.Less(t, drift, 4.0, name)
}

func sumOf[T chol.Float](start check.Dense, x []T) check.Change {
	sum := check.Change{R: start}
	for vector := range slices.Chunk(check.Convert[float64](x), len(start)) {
		sum.Alpha, sum.X = append(sum.Alpha, 1), append(sum.X, vector)
	}
	return sum
}

func longRun() int {
	if testing.Short() {
		return 4_000
	}
	return 200_000
}

func TestLongRunOfUpdates(t *testing.T) {
	fixture.EachLayout(t, func(t *testing.T, l fixture.Layout) {
		for n, shared := range map[int]float64{4: 0, 13: 1.5} {
			x := stream[float32](check.Rand(1), longRun(), n, shared)
			want := sumOf(check.Zeros(n, n), x)
			for _, r := range slices.Delete(routes[float32](l), 1, 2) {
				f := fixture.Place[float32](want.R, l)
				for eight := range slices.Chunk(x, 8*n) {
					require.True(t, r.change(f, 1, eight) == nil)
				}
				requireNoDrift[float32](t, want, r.factor(f), longRun(), fmt.Sprint(r.name, ", n = ", n))
			}
		}
	})
}

func TestLongSlidingWindow(t *testing.T) { fixture.Each(t, longWindow[float32], longWindow[float64]) }

// Roots near 1 are biased when a change is about √ε of the matrix, and cosines when it is about ε.
func longWindow[T chol.Float](t *testing.T, l fixture.Layout) {
	const window = 64
	m := longRun() / 64 * 8
	for n, size := range map[int]float64{3: 0, 4: check.Pick[T](100, 1e5), 9: check.Pick[T](100, 1e5), 10: 0} {
		x := stream[T](check.Rand(2), m, n, 1)
		for _, r := range routes[T](l) {
			start := check.Identity(n).Scaled(size)
			f := fixture.Place[T](start, l)
			if r.ldl {
				f = fixture.Place[T](start.Scaled(size), l)
			}
			for i := 0; i < m; i += 8 {
				require.True(t, r.change(f, 1, x[i*n:][:8*n]) == nil)
				require.True(t, i < window || r.change(f, -1, x[(i-window)*n:][:8*n]) == nil)
			}
			requireNoDrift[T](t, sumOf(start, x[(m-window)*n:]), r.factor(f), 2*m, fmt.Sprint(r.name, ", n = ", n))
		}
	}
}

// coupled returns a factor whose variables are tied to each other by the given weight.
func coupled(rng *rand.Rand, n int, coupling float64) check.Dense {
	return check.RandomFactor(rng, n).Map(func(i, j int, v float64) float64 {
		if i == j {
			return v
		}
		return v * coupling
	})
}

// Only at the last of these do some moves rotate enough to go by blocks on every path.
var movedOrders = []int{7, 26, 54}

func TestLongRunOfMoves(t *testing.T) { fixture.Each(t, longMoves[float32], longMoves[float64]) }

// Weak coupling puts a sine near 1, and variables that are nearly equal a cosine.
func longMoves[T chol.Float](t *testing.T, l fixture.Layout) {
	m := longRun() / 8
	for _, n := range movedOrders {
		for _, coupling := range []float64{1, check.Pick[T](1e-2, 1e-6)} {
			rng := check.Rand(3)
			r := coupled(rng, n, coupling)
			requireSteadyMoves(t, fixture.Place[T](r, l), rng, m, fmt.Sprint("n = ", n, ", coupling ", coupling))
			r = r.Scaled(coupling)
			r[0] = slices.Repeat([]float64{1}, n)
			requireSteadyMoves(t, fixture.Place[T](r, l), rng, m, fmt.Sprint("n = ", n, ", apart by ", coupling))
		}
	}
}

func requireSteadyMoves[T chol.Float](t *testing.T, f *fixture.Factor[T], rng *rand.Rand, m int, name string) {
	t.Helper()
	columns := f.R().Transposed()
	for range m {
		from, to := rng.IntN(f.N), rng.IntN(f.N)
		require.True(t, f.Move(from, to) == nil)
		moved := columns[from]
		columns = slices.Insert(slices.Delete(columns, from, from+1), to, moved)
	}
	requireNoDrift[T](t, check.Change{R: columns.Transposed()}, f.R(), m, name)
}

func TestLongRunOfDeletesAndInserts(t *testing.T) {
	fixture.Each(t, longReplacements[float32], longReplacements[float64])
}

// An inserted variable comes in without error, so all but a few stay throughout.
func longReplacements[T chol.Float](t *testing.T, l fixture.Layout) {
	const visitors = 3
	m := longRun() / 8
	for _, n := range movedOrders {
		for _, coupling := range []float64{1, check.Pick[T](1e-2, 1e-6)} {
			rng := check.Rand(4)
			f := fixture.Place[T](coupled(rng, n, coupling), l)
			columns, column := f.R().Transposed(), make([]T, n)
			order := rng.Perm(n) // Those below visitors come and go.
			for range m / 2 {
				from, to := slices.Index(order, rng.IntN(visitors)), rng.IntN(n)
				visitor, values := order[from], columns[from]
				order = slices.Insert(slices.Delete(order, from, from+1), to, visitor)
				columns = slices.Insert(slices.Delete(columns, from, from+1), to, values)
				for k, product := range columns.Times(values) {
					column[k] = T(product)
				}
				require.True(t, f.Delete(from) == nil && f.Insert(to, column) == nil)
			}
			requireNoDrift[T](t, check.Change{R: columns.Transposed()}, f.R(), m, fmt.Sprint("n = ", n, ", coupling ", coupling))
		}
	}
}
