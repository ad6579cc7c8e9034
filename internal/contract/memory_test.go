package contract

import (
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/batch"
	"github.com/chol/chol/cchol"
	"github.com/chol/chol/internal/fixture"
)

// An argument that escaped would cost each caller with a local array an allocation. The table
// of methods cannot see that, since its arguments are on the heap already.
func TestArgumentsStayOnTheStack(t *testing.T) {
	fixture.SkipUnderRace(t)
	f, many := chol.New[float64](2), batch.New[float64](1, 2)
	ldl, top := chol.LDL[float64]{N: 2, Stride: 2, Data: make([]float64, 4)}, chol.Trapezoid[float64]{N: 1, Cols: 2, Stride: 2, Data: make([]float64, 2)}
	// Whether a call succeeds does not matter: the compiler decides what escapes.
	require.Zero(t, testing.AllocsPerRun(2, func() {
		a, x, one, ok := []float64{4, 1, 1, 4}, []float64{0.1, 0.2}, []float64{1}, []bool{true}
		_, _ = f.FactorizeShifted(a, 2, 0, 1)
		_, _ = f.FactorizeSemidefinite(a, 2, -1, []int{0, 0})
		_, _ = f.Mahalanobis(x)
		_, _ = f.Observe(x, 1, x)
		_ = [...]error{
			f.SetDiagonal(x), f.Factorize(a, 2), f.Update(x), f.Downdate(x), f.DowndateA(x), f.DowndateB(x), f.DowndateC(x),
			f.RankOne(1, x), f.RankOneWhitened(1, x), f.RankK(x, a, 2), f.Transform(a, 2), f.Delete(0), f.Insert(0, a[:2]),
			f.Solve(x), f.Forward(x), f.Backward(x), f.SolveK(1, x, 2), f.ForwardK(1, x, 2), f.BackwardK(1, x, 2),
			f.MulL(x), f.MulR(x), f.Inverse(a, 2), f.Gram(a, 2),
			ldl.Factorize(a, 2), ldl.RankOne(1, x), ldl.Solve(x), top.RankK(one, x, 2, a, 1),
			many.Factorize(a, ok), many.Update(x, ok), many.Downdate(x, ok), many.RankOne(one, x, ok), many.Scale(one, ok),
			many.Observe(x, one, x, one, ok), many.Transform(a, ok), many.Solve(x, ok), many.Forward(x, ok), many.Backward(x, ok),
			many.MulL(x, ok), many.MulR(x, ok), many.Mahalanobis(x, one, ok), many.Gram(a, ok), many.LogDet(one),
		}
	}))

	c := cchol.New[complex128](2)
	require.Zero(t, testing.AllocsPerRun(2, func() {
		a, x, weights := []complex128{4, 1i, -1i, 4}, []complex128{0.1, 0.2i}, []float64{1, 1}
		_, _ = c.Mahalanobis(x)
		_ = [...]error{
			c.SetDiagonal(weights), c.Factorize(a, 2), c.Update(x), c.Downdate(x), c.RankOne(1, x), c.RankK(weights, a, 2),
			c.Delete(0), c.Insert(0, a[:2]), c.Solve(x), c.Forward(x), c.Backward(x), c.MulL(x), c.MulR(x), c.Inverse(a, 2), c.Gram(a, 2),
		}
	}))
}

func TestNewIsAligned(t *testing.T) {
	for _, n := range []int{1, 7, 64, 512} {
		f := chol.New[float32](n)
		require.Zero(t, uintptr(unsafe.Pointer(&f.Data[0]))%64)
		require.Equal(t, 64, f.Stride*4%128)
		require.Equal(t, make([]float32, n*f.Stride), f.Data)
	}
}
