package gonumchol_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas32"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/chol/chol/gonumchol"
)

func ExampleCholesky() {
	var c gonumchol.Cholesky // was mat.Cholesky
	c.Factorize(mat.NewSymDense(2, []float64{25, 0, 0, 1}))
	ok := c.SymRankOne(&c, -1, mat.NewVecDense(2, []float64{3, 0}))
	fmt.Printf("%v %.4g\n", ok, c.Det())
	// Output: true 16
}

func ExampleCholesky_CholeskyTo() {
	var c gonumchol.Cholesky
	c.Factorize(mat.NewSymDense(2, []float64{4, 1, 1, 3}))
	var g mat.Cholesky
	c.CholeskyTo(&g)
	fmt.Printf("%.4f\n", stat.Mahalanobis(mat.NewVecDense(2, []float64{1, 2}), mat.NewVecDense(2, nil), &g))
	// Output: 1.1677
}

func TestCholeskyToMakesAnIndependentCopy(t *testing.T) {
	var got mat.Cholesky
	require.PanicsWithValue(t, "mat: invalid Cholesky factorization", func() { new(gonumchol.Cholesky).CholeskyTo(&got) })
	for _, n := range []int{5, 5, 20, 1} {
		c, rng := factorized(t, n)
		require.True(t, c.SymRankOne(c, 1, randomVector(rng, n, 1)))
		want, condition := mat.DenseCopyOf(c.RawU()), c.Cond()
		c.CholeskyTo(&got)
		c.Scale(2, c)
		require.True(t, mat.Equal(want, got.RawU()))
		require.InEpsilon(t, condition, got.Cond(), 1e-9)
	}
}

// The docs promise both the stale number and its repair.
func TestViewLeavesGonumsConditionStale(t *testing.T) {
	var g mat.Cholesky
	require.True(t, g.Factorize(mat.NewDiagDense(2, []float64{1, 1})))
	f, err := gonumchol.View64(g.RawU().(*mat.TriDense).RawTriangular())
	require.NoError(t, err)
	require.NoError(t, f.Update([]float64{3, 0}))
	require.InEpsilon(t, 1, g.Cond(), 1e-12)
	g.SetFromU(g.RawU())
	require.InEpsilon(t, 10, g.Cond(), 1e-12)
}

func factorized(t *testing.T, n int) (*gonumchol.Cholesky, *rand.Rand) {
	rng := rand.New(rand.NewPCG(uint64(n), 1))
	var c gonumchol.Cholesky
	require.True(t, c.Factorize(randomSymmetric(rng, n, 1)))
	return &c, rng
}

// opaque hides a vector's storage.
type opaque struct{ mat.Vector }

func TestVectorWithoutStorage(t *testing.T) {
	c, rng := factorized(t, 9)
	x := randomVector(rng, 9, 1)
	var plain, hidden gonumchol.Cholesky
	require.True(t, plain.SymRankOne(c, 2, x) && hidden.SymRankOne(c, 2, opaque{x}))
	require.True(t, mat.Equal(plain.RawU(), hidden.RawU()))
	var want, got mat.VecDense
	require.NoError(t, errors.Join(c.SolveVecTo(&want, x), c.SolveVecTo(&got, opaque{x})))
	require.True(t, mat.Equal(&want, &got))
}

func TestFailureChangesNothing(t *testing.T) {
	c, _ := factorized(t, 2)
	var other gonumchol.Cholesky
	other.Scale(3, c)
	vector := func(x ...float64) mat.Vector { return mat.NewVecDense(len(x), x) }
	for _, receiver := range []*gonumchol.Cholesky{c, &other} {
		before := mat.DenseCopyOf(receiver.RawU())
		require.False(t, receiver.SymRankOne(c, 1, vector(1, math.NaN())))
		require.False(t, receiver.SymRankOne(c, math.NaN(), vector(1, 1)))
		require.False(t, receiver.SymRankOne(c, -1, vector(0.1, 9)))
		require.False(t, receiver.SymRankOne(c, 1e300, vector(1, 1e300)))
		require.False(t, receiver.ExtendVecSym(c, vector(1, math.NaN(), 9)))
		require.True(t, mat.Equal(before, receiver.RawU()))
	}
	require.False(t, c.Factorize(mat.NewSymDense(1, []float64{math.NaN()})))
	require.True(t, c.IsEmpty())
}

// The bounds that spare most solves an estimate must never hide a mat.Condition.
func TestSolveReportsConditionAsGonumDoes(t *testing.T) {
	const n = 6
	for _, drive := range []string{"update", "downdate", "extend"} {
		c, rng := factorized(t, n)
		direction, reported := randomVector(rng, n, 1), 0
		for step := range 60 {
			size := c.SymmetricDim()
			var u mat.TriDense
			c.UTo(&u)
			switch drive {
			case "update":
				require.True(t, c.SymRankOne(c, math.Pow(3, float64(step)), direction))
			case "downdate":
				require.True(t, c.SymRankOne(c, -0.6, mat.NewVecDense(n, mat.Row(nil, n-1, &u))))
			default:
				column := mat.NewVecDense(size+1, nil)
				column.SetVec(size, math.Pow(3, -float64(step)))
				require.True(t, c.ExtendVecSym(c, column))
			}
			var fresh mat.Cholesky
			var got, want mat.VecDense
			fresh.SetFromU(c.RawU())
			b := randomVector(rng, c.SymmetricDim(), 1)
			err, wantErr := c.SolveVecTo(&got, b), fresh.SolveVecTo(&want, b)
			require.Equal(t, wantErr == nil, err == nil, "%s %d", drive, step)
			if condition := mat.Condition(0); errors.As(err, &condition) {
				require.InEpsilon(t, fresh.Cond(), float64(condition), 0.01)
				reported++
			}
		}
		require.True(t, 0 < reported && reported < 50, "%s: %d reports", drive, reported)
	}
}

func TestConcurrentReaders(t *testing.T) {
	c, rng := factorized(t, 30)
	x := randomVector(rng, 30, 1)
	for range 20 {
		require.True(t, c.SymRankOne(c, 1, x))
		var fresh mat.Cholesky
		fresh.SetFromU(c.RawU())
		var group sync.WaitGroup
		for range 4 {
			group.Add(1)
			go func() {
				defer group.Done()
				var clone gonumchol.Cholesky
				clone.Clone(c)
				assert.NoError(t, c.SolveVecTo(new(mat.VecDense), x))
				assert.InEpsilon(t, fresh.Cond(), c.Cond(), 1e-9)
			}()
		}
		group.Wait()
	}
}

func TestUpdateAndSolveDoNotAllocate(t *testing.T) {
	if testing.Short() {
		t.Skip("short runs may be under the race detector")
	}
	c, rng := factorized(t, 20)
	x, solution := randomVector(rng, 20, 1), mat.NewVecDense(20, nil)
	ok := true
	require.Zero(t, testing.AllocsPerRun(10, func() {
		ok = ok && c.SymRankOne(c, 1, x) && c.SymRankOne(c, -1, x) && c.SolveVecTo(solution, x) == nil
	}))
	require.True(t, ok)
}

func TestViewsShareMemory(t *testing.T) {
	upper := blas64.Triangular{Uplo: blas.Upper, Diag: blas.NonUnit, N: 2, Stride: 3, Data: []float64{3, 0, 7, 7, 1}}
	f, err := gonumchol.View64(upper)
	require.NoError(t, err)
	require.NoError(t, f.Update([]float64{4, 0}))
	require.InDeltaSlice(t, []float64{5, 0, 7, 7, 1}, upper.Data, 1e-14)

	lower := blas32.Triangular{Uplo: blas.Lower, Diag: blas.NonUnit, N: 2, Stride: 2, Data: []float32{3, 7, 5, 1}}
	g, err := gonumchol.View32(lower)
	require.NoError(t, err)
	require.NoError(t, g.Update([]float32{4, 0}))
	require.InDeltaSlice(t, []float32{5, 7, 3, float32(math.Sqrt(17))}, lower.Data, 1e-5)

	upper.Diag, lower.Uplo = blas.Unit, blas.All
	_, err = gonumchol.View64(upper)
	require.ErrorContains(t, err, "Unit")
	_, err = gonumchol.View32(lower)
	require.ErrorContains(t, err, "Uplo")
}
