package gonumchol_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/chol/chol/gonumchol"
)

func newColumn(rng *rand.Rand, n int) *mat.VecDense {
	column := randomVector(rng, n+1, 0.1)
	column.SetVec(n, 2)
	return column
}

// changes returns every way to change c, given another Cholesky of its order.
func changes[C any, P cholesky[C]](rng *rand.Rand, c, other P) map[string]func() {
	n := other.SymmetricDim()
	return map[string]func(){
		"Factorize":        func() { c.Factorize(randomSymmetric(rng, n, 1)) },
		"Factorize larger": func() { c.Factorize(randomSymmetric(rng, n+1, 1)) },
		"Factorize fails":  func() { c.Factorize(randomSymmetric(rng, n, -1)) },
		"Reset":            func() { c.Reset() },
		"SetFromU":         func() { c.SetFromU(other.RawU()) },
		"Scale":            func() { c.Scale(0.5+rng.Float64(), other) },
		"update":           func() { c.SymRankOne(other, 1, randomVector(rng, n, 1)) },
		"downdate":         func() { c.SymRankOne(other, -0.01, randomVector(rng, n, 0.1)) },
		"extend":           func() { c.ExtendVecSym(other, newColumn(rng, n)) },
		"extend fails":     func() { c.ExtendVecSym(other, mat.NewVecDense(n+1, nil)) },
	}
}

func (o *outcome) recordFactor(u mat.Triangular) {
	if u == nil {
		o.verdict += " empty"
		return
	}
	o.record(u)
}

// changeCopies assigns three values to one another and changes them, at random.
func changeCopies[C any, P cholesky[C]](seed uint64) (outcomes []outcome) {
	rng := rand.New(rand.NewPCG(seed, 2))
	names := slices.Sorted(maps.Keys(changes[C, P](rng, new(C), new(C))))
	names = append(names, "extend", "extend", "extend", "extend", "assign", "assign", "assign", "assign")
	var values [3]C
	for range 60 {
		c, other := P(&values[rng.IntN(3)]), P(&values[rng.IntN(3)])
		if c.IsEmpty() {
			c.Factorize(randomSymmetric(rng, 1+rng.IntN(9), 1))
		}
		o := outcome{call: names[rng.IntN(len(names))]}
		switch {
		case o.call == "assign":
			*other = *c
		case other.IsEmpty() || other.SymmetricDim() != c.SymmetricDim() && o.call != "extend":
			changes(rng, c, c)[o.call]()
		default:
			changes(rng, c, other)[o.call]()
		}
		for i := range values {
			o.recordFactor(P(&values[i]).RawU())
		}
		outcomes = append(outcomes, o)
	}
	return outcomes
}

func TestAssignedCopiesMatchGonum(t *testing.T) {
	for seed := range uint64(200) {
		requireSame(t, fmt.Sprint("seed ", seed), changeCopies[mat.Cholesky](seed), changeCopies[gonumchol.Cholesky](seed))
	}
}

// cloneOverCopy clones a factor of order to over one of order from, which is 0 after Reset.
func cloneOverCopy[C any, P cholesky[C]](from, to int) (outcomes []outcome) {
	rng := rand.New(rand.NewPCG(1, 3))
	var c, src C
	P(&c).Factorize(randomSymmetric(rng, max(from, 3), 1))
	if from == 0 {
		P(&c).Reset()
	}
	P(&src).Factorize(randomSymmetric(rng, to, 1))
	old := c
	for _, change := range []func(){func() { P(&c).Clone(&src) }, func() { P(&c).Scale(2, &c) }} {
		change()
		var o outcome
		for _, value := range []P{&old, &c, &src} {
			o.recordFactor(value.RawU())
		}
		outcomes = append(outcomes, o)
	}
	return outcomes
}

func TestCloneOverAssignedCopy(t *testing.T) {
	for _, orders := range [][2]int{{3, 3}, {3, 4}, {3, 20}, {0, 2}, {0, 3}, {0, 20}} {
		from, to := orders[0], orders[1]
		requireSame(t, fmt.Sprint(orders), cloneOverCopy[mat.Cholesky](from, to), cloneOverCopy[gonumchol.Cholesky](from, to))
	}

	// gonum garbles the copy when the order falls.
	c, _ := factorized(t, 5)
	small, _ := factorized(t, 3)
	old, before := *c, mat.DenseCopyOf(c.RawU())
	c.Clone(small)
	require.True(t, mat.Equal(before, old.RawU()) && mat.Equal(small.RawU(), c.RawU()))
}

func TestCloneLeavesTheSourceOfAnExtensionAlone(t *testing.T) {
	for _, reset := range []bool{false, true} {
		c, rng := factorized(t, 3)
		require.True(t, c.ExtendVecSym(c, newColumn(rng, 3)))
		old, before := *c, mat.DenseCopyOf(c.RawU())
		require.True(t, c.ExtendVecSym(c, newColumn(rng, 4)))
		if reset {
			c.Reset()
		}
		src, _ := factorized(t, 5)
		c.Clone(src)
		require.True(t, mat.Equal(before, old.RawU()) && mat.Equal(src.RawU(), c.RawU()))
	}
}

func TestExtensionKeepsTheCopysBitsAndCondition(t *testing.T) {
	var c gonumchol.Cholesky
	c.SetFromU(mat.NewTriDense(2, mat.Upper, []float64{-2, 1, 0, -3}))
	require.True(t, c.ExtendVecSym(&c, mat.NewVecDense(3, []float64{1, 1, 5})))
	old, before, condition := c, mat.DenseCopyOf(c.RawU()), c.Cond()
	require.True(t, c.ExtendVecSym(&c, mat.NewVecDense(4, []float64{0, 0, 0, 1e-20})))
	b := mat.NewVecDense(4, []float64{1, 2, 3, 4})
	require.Error(t, c.SolveVecTo(new(mat.VecDense), b))
	require.NoError(t, old.SolveVecTo(new(mat.VecDense), b.SliceVec(0, 3)))
	require.True(t, mat.Equal(before, old.RawU()))
	require.Equal(t, condition, old.Cond())
}

func TestCopiesAreExtendedAtOnce(t *testing.T) {
	c, rng := factorized(t, 9)
	require.True(t, c.ExtendVecSym(c, newColumn(rng, 9)))
	var group sync.WaitGroup
	for range 4 {
		var want mat.Cholesky
		c.CholeskyTo(&want)
		mine, column := *c, newColumn(rng, 10)
		group.Add(1)
		go func() {
			defer group.Done()
			assert.True(t, mine.ExtendVecSym(&mine, column) && mine.SymRankOne(&mine, -0.01, column))
			assert.True(t, want.ExtendVecSym(&want, column) && want.SymRankOne(&want, -0.01, column))
			assert.True(t, mat.EqualApprox(want.RawU(), mine.RawU(), 1e-13))
		}()
	}
	group.Wait()
}

func TestRunOfExtensionsSeldomMovesTheFactor(t *testing.T) {
	c, rng := factorized(t, 1)
	places := map[*float64]bool{}
	for n := 1; n < 100; n++ {
		require.True(t, c.ExtendVecSym(c, newColumn(rng, n)))
		places[&c.RawU().(*mat.TriDense).RawTriangular().Data[0]] = true
	}
	require.Less(t, len(places), 12)
}

// solveIntoEmptied writes to destinations that were Reset, from views of their memory.
func solveIntoEmptied[C any, P cholesky[C]]() (outcomes []outcome) {
	c := P(new(C))
	c.Factorize(mat.NewSymDense(2, []float64{4, 1, 1, 3}))
	try := func(name string, call func(memory []float64) (mat.Matrix, error)) {
		o, memory := outcome{call: name}, []float64{1, 2, 3, 4, 5, 6}
		defer func() {
			if value := recover(); value != nil {
				o.verdict = fmt.Sprint("panic: ", value)
			}
			outcomes = append(outcomes, o)
		}()
		result, err := call(memory)
		o.recordSolve(err, result)
		o.numbers = append(o.numbers, memory...)
	}
	views := []func(d *mat.Dense) mat.Matrix{
		func(d *mat.Dense) mat.Matrix { return mat.NewDense(2, 1, d.RawMatrix().Data[:2]).ColView(0) },
		func(d *mat.Dense) mat.Matrix { return d.Slice(0, 2, 0, 2) },
		func(d *mat.Dense) mat.Matrix { return d.Slice(1, 3, 0, 2) },
		func(d *mat.Dense) mat.Matrix { return d.Slice(0, 2, 0, 2).T() },
		func(d *mat.Dense) mat.Matrix { return d.RowView(1) },
		func(d *mat.Dense) mat.Matrix { return d.Slice(0, 2, 0, 2).(*mat.Dense).ColView(1) },
		func(d *mat.Dense) mat.Matrix { return opaque{d.RowView(0)} },
	}
	for i, view := range views {
		try(fmt.Sprint("SolveTo ", i), func(memory []float64) (mat.Matrix, error) {
			d := mat.NewDense(3, 2, memory)
			b := view(d)
			d.Reset()
			return d, c.SolveTo(d, b)
		})
		for start := range 3 {
			try(fmt.Sprint("SolveVecTo ", i, start), func(memory []float64) (mat.Matrix, error) {
				b, isVector := view(mat.NewDense(3, 2, memory)).(*mat.VecDense)
				if !isVector || start > 1 && b.RawVector().Inc > 1 { // gonum words that panic otherwise.
					return mat.NewDense(1, 1, nil), nil
				}
				v := mat.NewVecDense(6-start, memory[start:])
				v.Reset()
				return v, c.SolveVecTo(v, b)
			})
		}
	}
	try("InverseTo", func(memory []float64) (mat.Matrix, error) {
		s := mat.NewSymDense(2, memory[:4])
		s.Reset()
		return s, c.InverseTo(s)
	})
	return outcomes
}

func TestEmptiedDestinationsMatchGonum(t *testing.T) {
	got := solveIntoEmptied[gonumchol.Cholesky]()
	requireSame(t, "emptied", solveIntoEmptied[mat.Cholesky](), got)
	require.InDeltaSlice(t, []float64{1.0 / 11, 7.0 / 11}, got[0].numbers[:2], 1e-15)
}
