package gonumchol_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/mat"

	"github.com/chol/chol/gonumchol"
)

// cholesky is the API that both types share.
type cholesky[C any] interface {
	*C
	mat.Symmetric
	Clone(*C)
	Cond() float64
	Det() float64
	ExtendVecSym(*C, mat.Vector) bool
	Factorize(mat.Symmetric) bool
	InverseTo(*mat.SymDense) error
	IsEmpty() bool
	LTo(*mat.TriDense)
	LogDet() float64
	RawU() mat.Triangular
	Reset()
	Scale(float64, *C)
	SetFromU(mat.Triangular)
	SolveCholTo(*mat.Dense, *C) error
	SolveTo(*mat.Dense, mat.Matrix) error
	SolveVecTo(*mat.VecDense, mat.Vector) error
	SymRankOne(*C, float64, mat.Vector) bool
	ToSym(*mat.SymDense)
	UTo(*mat.TriDense)
}

func TestHasEveryMethod(t *testing.T) {
	names := func(of reflect.Type) (names []string) {
		for i := range of.NumMethod() {
			names = append(names, of.Method(i).Name)
		}
		return names
	}
	require.ElementsMatch(t, append(names(reflect.TypeFor[*mat.Cholesky]()), "CholeskyTo"), names(reflect.TypeFor[*gonumchol.Cholesky]()))
}

// An outcome is all that a caller can see of one call.
type outcome struct {
	call, verdict string
	numbers       []float64
}

func (o *outcome) record(m mat.Matrix) {
	rows, cols := m.Dims()
	for i := range rows * cols {
		o.numbers = append(o.numbers, m.At(i/cols, i%cols))
	}
}

func (o *outcome) recordSolve(err error, m mat.Matrix) {
	var condition mat.Condition
	o.verdict = fmt.Sprint(err != nil, errors.As(err, &condition))
	o.record(m)
}

func normals(rng *rand.Rand, n int, size float64) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = size * rng.NormFloat64()
	}
	return x
}

func randomSymmetric(rng *rand.Rand, n int, diagonal float64) *mat.SymDense {
	a := mat.NewSymDense(n, normals(rng, n*n, 0.1/math.Sqrt(float64(n))))
	for i := range n {
		a.SetSym(i, i, diagonal*(1+rng.Float64()))
	}
	return a
}

func randomVector(rng *rand.Rand, n int, size float64) *mat.VecDense {
	columns := 1 + rng.IntN(2)
	var x mat.VecDense
	x.ColViewOf(mat.NewDense(n, columns, normals(rng, n*columns, size/math.Sqrt(float64(n)))), 0)
	return &x
}

// randomCall makes one call, which is sometimes a wrong one, on c with other as its argument.
func randomCall[C any, P cholesky[C]](rng *rand.Rand, c, other P, order int) (o outcome) {
	defer func() {
		if value := recover(); value != nil {
			o.verdict = fmt.Sprintf("panic: %T %v", value, value)
		}
	}()
	n, m := max(1, c.SymmetricDim()), max(1, other.SymmetricDim())
	if rng.IntN(12) == 0 {
		n, m = n+1, m+1
	}
	sized := rng.IntN(2) == 0
	dense, symmetric, triangle, vector := new(mat.Dense), new(mat.SymDense), new(mat.TriDense), new(mat.VecDense)
	if sized {
		dense, symmetric, vector = mat.NewDense(n, n, nil), randomSymmetric(rng, n, 1), randomVector(rng, n, 1)
		triangle = mat.NewTriDense(n, rng.IntN(2) == 0, nil)
	}
	calls := []struct {
		name string
		run  func()
	}{
		{"Factorize", func() {
			c.Reset()
			o.verdict = fmt.Sprint(c.Factorize(randomSymmetric(rng, order+rng.IntN(2), 1)))
		}},
		{"Factorize indefinite", func() {
			fresh := P(new(C))
			o.verdict = fmt.Sprint(fresh.Factorize(randomSymmetric(rng, n, -1)), fresh.IsEmpty())
		}},
		{"SetFromU", func() {
			c.SetFromU(mat.NewTriDense(n, rng.IntN(5) > 0, randomSymmetric(rng, n, 1).RawSymmetric().Data))
		}},
		{"Clone", func() { c.Clone(other) }},
		{"update", func() { o.verdict = fmt.Sprint(c.SymRankOne(other, 0.1+rng.Float64(), randomVector(rng, m, 1))) }},
		{"downdate", func() { o.verdict = fmt.Sprint(c.SymRankOne(other, -0.1-rng.Float64(), randomVector(rng, m, 0.1))) }},
		{"large downdate", func() { o.verdict = fmt.Sprint(c.SymRankOne(c, -1e6, randomVector(rng, n, 100))) }},
		{"zero weight", func() { o.verdict = fmt.Sprint(c.SymRankOne(c, 0, randomVector(rng, n, 1))) }},
		{"Scale", func() { c.Scale(2.25*rng.Float64()-0.25, other) }},
		{"ExtendVecSym", func() {
			column := randomVector(rng, m+1, 0.1)
			column.SetVec(m, 4*rng.Float64()-1)
			o.verdict = fmt.Sprint(c.ExtendVecSym(other, column))
		}},
		{"Cond", func() { o.numbers = []float64{c.Cond()} }},
		{"Det", func() { o.numbers = []float64{c.Det()} }},
		{"LogDet", func() { o.numbers = []float64{c.LogDet(), 1} }},
		{"At", func() { o.numbers = []float64{c.T().At(rng.IntN(n+1)-1, rng.IntN(n+1)), 1} }},
		{"UTo", func() { c.UTo(triangle); o.record(triangle) }},
		{"LTo", func() { c.LTo(triangle); o.record(triangle) }},
		{"ToSym", func() { c.ToSym(symmetric); o.record(symmetric) }},
		{"InverseTo", func() { o.recordSolve(c.InverseTo(symmetric), symmetric) }},
		{"SolveVecTo", func() { o.recordSolve(c.SolveVecTo(vector, randomVector(rng, n, 1)), vector) }},
		{"SolveVecTo in place", func() { b := randomVector(rng, n, 1); o.recordSolve(c.SolveVecTo(b, b), b) }},
		{"SolveTo", func() {
			columns := []int{1, n, n + 2}[rng.IntN(3)]
			o.recordSolve(c.SolveTo(dense, mat.NewDense(columns, n, normals(rng, columns*n, 1)).T()), dense)
		}},
		{"SolveCholTo", func() { o.recordSolve(c.SolveCholTo(dense, other), dense) }},
	}
	call := calls[rng.IntN(len(calls))]
	o.call = call.name
	call.run()
	if u := c.RawU(); u != nil {
		o.record(u)
	}
	return o
}

func randomCalls[C any, P cholesky[C]](seed uint64, order int) (outcomes []outcome) {
	rng, pair := rand.New(rand.NewPCG(seed, 0)), [2]P{new(C), new(C)}
	for range 80 {
		outcomes = append(outcomes, randomCall(rng, pair[rng.IntN(2)], pair[rng.IntN(2)], order))
	}
	return outcomes
}

func requireSame(t *testing.T, name string, wanted, got []outcome) {
	t.Helper()
	require.Len(t, got, len(wanted), name)
	for i, want := range wanted {
		where := fmt.Sprintf("%s, call %d: %s", name, i, want.call)
		require.Equal(t, want.verdict, got[i].verdict, where)
		require.Len(t, got[i].numbers, len(want.numbers), where)
		require.LessOrEqual(t, floats.Distance(got[i].numbers, want.numbers, 2), 1e-9*floats.Norm(want.numbers, 2), where)
	}
}

func TestRandomCallsMatchGonum(t *testing.T) {
	succeeded := map[string]bool{}
	for seed := range uint64(300) {
		order := []int{1, 2, 5, 13, 40}[seed%5]
		if seed%50 == 0 {
			order = 140
		}
		wanted := randomCalls[mat.Cholesky](seed, order)
		requireSame(t, fmt.Sprint("seed ", seed), wanted, randomCalls[gonumchol.Cholesky](seed, order))
		for _, want := range wanted {
			succeeded[want.call] = succeeded[want.call] || len(want.numbers) > 0
		}
	}
	for call, ok := range succeeded {
		require.True(t, ok, "%s only ever panicked", call)
	}
}

// storageAfterCalls returns all the memory of destinations that are views, after calls
// on a factor of order n with one element replaced.
func storageAfterCalls[C any, P cholesky[C]](n, row int, element, inB float64) (memory []float64) {
	rng, c := rand.New(rand.NewPCG(1, 0)), P(new(C))
	u := mat.NewTriDense(n, mat.Upper, randomSymmetric(rng, n, 1).RawSymmetric().Data)
	u.SetTri(row, n-1, element)
	c.SetFromU(u)
	gram, inverse := randomSymmetric(rng, n+1, 1), randomSymmetric(rng, n+1, 1)
	c.ToSym(gram.SliceSym(0, n).(*mat.SymDense))
	errs := []error{c.InverseTo(inverse.SliceSym(0, n).(*mat.SymDense))}
	memory = append(gram.RawSymmetric().Data, inverse.RawSymmetric().Data...)
	for _, columns := range []int{1, 2, 150} {
		whole := mat.NewDense(n, columns+1, normals(rng, n*(columns+1), 1))
		b := whole.Slice(0, n, 0, columns).(*mat.Dense)
		b.Set(0, columns-1, inB)
		errs = append(errs, c.SolveTo(b, b))
		memory = append(memory, whole.RawMatrix().Data...)
	}
	for _, err := range errs {
		if err != nil {
			memory = append(memory, 1)
		}
	}
	return memory
}

func TestSquareResultsMatchGonumInAllTheirStorage(t *testing.T) {
	for _, n := range []int{2, 10, 30, 131} {
		for _, c := range []struct {
			row          int
			element, inB float64
		}{{0, 0.1, 1}, {0, 0.1, math.NaN()}, {0, 1e200, 1}, {n - 1, 1e-200, 1}, {n - 1, 0, 1}} {
			want := storageAfterCalls[mat.Cholesky](n, c.row, c.element, c.inB)
			got := storageAfterCalls[gonumchol.Cholesky](n, c.row, c.element, c.inB)
			require.Len(t, got, len(want))
			for i, v := range want {
				if !scalar.Same(v, got[i]) && !scalar.EqualWithinAbsOrRel(v, got[i], 1e-12, 1e-9) {
					t.Fatalf("n = %d, %v: element %d is %g, and gonum's is %g", n, c, i, got[i], v)
				}
			}
		}
	}
}
