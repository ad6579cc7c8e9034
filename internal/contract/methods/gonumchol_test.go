package methods

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/chol/chol/gonumchol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

// gonumchol.Cholesky follows gonum: it panics at a bad shape, and its solves pass NaN on. What
// is left of the contract is that inputs are only read, that a refusal or a panic changes
// nothing, and that a method with a verdict refuses what is not finite.

// A gonumCall holds the arguments of any method, for a receiver of order n.
type gonumCall struct {
	n      int
	values []float64 // the elements of the vector or matrix, in a slice that is long enough for either
	scalar float64
	other  *gonumchol.Cholesky
}

func (a *gonumCall) vector(n int) *mat.VecDense { return mat.NewVecDense(n, a.values[:n]) }
func (a *gonumCall) square() []float64          { return a.values[:a.n*a.n] }

type gonumRow struct {
	traits traits
	sized  bool                          // It panics if its arguments are for another order.
	judged func(a *gonumCall) []*float64 // the inputs in which it must notice NaN
	do     func(c *gonumchol.Cholesky, a *gonumCall) (ok bool)
}

func gonumRows() map[string]gonumRow {
	type C = gonumchol.Cholesky
	leading := func(a *gonumCall, count int) (inputs []*float64) {
		for i := range count {
			inputs = append(inputs, &a.values[i])
		}
		return inputs
	}
	void := func(traits traits, sized bool, do func(*C, *gonumCall)) gonumRow {
		return gonumRow{traits, sized, nil, func(c *C, a *gonumCall) bool { do(c, a); return true }}
	}
	query := func(method func(*C) float64) gonumRow { return void(0, false, func(c *C, _ *gonumCall) { method(c) }) }
	solve := func(do func(*C, *gonumCall) error) gonumRow {
		return gonumRow{0, true, nil, func(c *C, a *gonumCall) bool { return do(c, a) == nil }}
	}
	return map[string]gonumRow{
		"SymRankOne": {changes, true, func(a *gonumCall) []*float64 { return append(leading(a, a.n), &a.scalar) },
			func(c *C, a *gonumCall) bool { return c.SymRankOne(a.other, a.scalar, a.vector(a.n)) }},
		"ExtendVecSym": {changes, false, func(a *gonumCall) []*float64 { return leading(a, a.n+1) },
			func(c *C, a *gonumCall) bool { return c.ExtendVecSym(a.other, a.vector(a.n+1)) }},
		"Factorize": {overwrites, false, func(a *gonumCall) []*float64 { return append(leading(a, a.n), &a.values[a.n*a.n-1]) },
			func(c *C, a *gonumCall) bool { return c.Factorize(mat.NewSymDense(a.n, a.square())) }},
		"Scale":        void(changes, true, func(c *C, a *gonumCall) { c.Scale(a.scalar, a.other) }),
		"SetFromU":     void(changes, true, func(c *C, a *gonumCall) { c.SetFromU(mat.NewTriDense(a.n, mat.Upper, a.square())) }),
		"Clone":        void(changes, false, func(c *C, a *gonumCall) { c.Clone(a.other) }),
		"Reset":        void(changes, false, func(c *C, _ *gonumCall) { c.Reset() }),
		"SolveVecTo":   solve(func(c *C, a *gonumCall) error { return c.SolveVecTo(new(mat.VecDense), a.vector(a.n)) }),
		"SolveTo":      solve(func(c *C, a *gonumCall) error { return c.SolveTo(new(mat.Dense), mat.NewDense(a.n, a.n, a.square())) }),
		"SolveCholTo":  solve(func(c *C, a *gonumCall) error { return c.SolveCholTo(new(mat.Dense), a.other) }),
		"InverseTo":    solve(func(c *C, a *gonumCall) error { return c.InverseTo(mat.NewSymDense(a.n, nil)) }),
		"ToSym":        void(0, true, func(c *C, a *gonumCall) { c.ToSym(mat.NewSymDense(a.n, nil)) }),
		"UTo":          void(0, true, func(c *C, a *gonumCall) { c.UTo(mat.NewTriDense(a.n, mat.Upper, nil)) }),
		"LTo":          void(0, true, func(c *C, a *gonumCall) { c.LTo(mat.NewTriDense(a.n, mat.Lower, nil)) }),
		"At":           void(0, true, func(c *C, a *gonumCall) { c.At(0, a.n-1) }),
		"CholeskyTo":   void(0, false, func(c *C, _ *gonumCall) { c.CholeskyTo(new(mat.Cholesky)) }),
		"RawU":         void(0, false, func(c *C, _ *gonumCall) { c.RawU() }),
		"T":            void(0, false, func(c *C, _ *gonumCall) { c.T() }),
		"Dims":         void(0, false, func(c *C, _ *gonumCall) { c.Dims() }),
		"SymmetricDim": void(0, false, func(c *C, _ *gonumCall) { c.SymmetricDim() }),
		"IsEmpty":      void(0, false, func(c *C, _ *gonumCall) { c.IsEmpty() }),
		"Cond":         query((*C).Cond),
		"Det":          query((*C).Det),
		"LogDet":       query((*C).LogDet),
	}
}

func newCholesky(n int, seed uint64) *gonumchol.Cholesky {
	var c gonumchol.Cholesky
	c.SetFromU(mat.NewTriDense(n, mat.Upper, slices.Concat(check.RandomFactor(check.Rand(seed), n)...)))
	return &c
}

// newGonumCall has the values of 2I, but for 0.1 off the diagonal. The first n+1 of them are
// also the column of a new variable.
func newGonumCall(n int) *gonumCall {
	a := &gonumCall{n, slices.Repeat([]float64{0.1}, n*n+1), 0.5, newCholesky(n, 2)}
	for i := range n {
		a.values[i*n+i] = 2
	}
	a.values[n] = 100
	return a
}

func stateOf(c *gonumchol.Cholesky) string {
	if c.IsEmpty() {
		return ""
	}
	var u mat.TriDense
	c.UTo(&u)
	return fixture.Bytes(u.RawTriangular().Data) + fmt.Sprint(c.Cond())
}

// try makes the call, and holds it to the rules that every call must keep.
func (r gonumRow) try(t *testing.T, c *gonumchol.Cholesky, a *gonumCall) (ok, panicked bool) {
	before, values, other := stateOf(c), fixture.Bytes(a.values), stateOf(a.other)
	func() {
		defer func() { panicked = recover() != nil }()
		ok = r.do(c, a)
	}()
	require.True(t, values == fixture.Bytes(a.values), "an input was written")
	require.True(t, a.other == c || other == stateOf(a.other), "the other Cholesky was written")
	switch {
	case !ok && r.traits.has(ignoresOld):
		require.True(t, c.IsEmpty(), "a failed Factorize must empty its receiver, as gonum's does")
	case !ok || !r.traits.has(changes):
		require.True(t, before == stateOf(c), "the receiver changed")
	}
	return ok, panicked
}

func TestGonumCholesky(t *testing.T) {
	pointer := reflect.TypeFor[*gonumchol.Cholesky]()
	for i := range pointer.NumMethod() {
		t.Run("Cholesky."+pointer.Method(i).Name, func(t *testing.T) {
			r, found := gonumRows()[pointer.Method(i).Name]
			require.True(t, found, "the method has no row")
			for _, n := range []int{1, 3, 14} {
				ok, _ := r.try(t, newCholesky(n, 1), newGonumCall(n))
				require.True(t, ok, "n = %d", n)
				_, panicked := r.try(t, newCholesky(n, 1), newGonumCall(n+1))
				require.Equal(t, r.sized, panicked, "arguments for another order")
				if r.judged != nil {
					r.requireRefusals(t, n)
				}
			}
		})
	}
}

func (r gonumRow) requireRefusals(t *testing.T, n int) {
	for place := range r.judged(newGonumCall(n)) {
		for turn, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
			c, a := newCholesky(n, 1), newGonumCall(n)
			if (place+turn)%2 == 0 {
				a.other = c
			}
			*r.judged(a)[place] = bad
			ok, panicked := r.try(t, c, a)
			require.False(t, ok || panicked, "%v at place %d of %d", bad, place, n)
		}
	}
}
