package qr

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
	"github.com/chol/chol/internal/twins"
)

func TestKernelsMatchTheirTwins(t *testing.T) {
	twins.OnEachPath(t, kernelsMatch[float32], kernelsMatch[float64])
}

func kernelsMatch[T num.Float](t *testing.T) {
	for _, n := range []int{1, 2, 3, 4, 5, 6, 7, 9, 16, 19, 35, 70} {
		twins.Require(t, fmt.Sprint("product, upper, order ", n), productCase[T](n, false))
		twins.Require(t, fmt.Sprint("product, lower, order ", n), productCase[T](n, true))
		twins.Require(t, fmt.Sprint("reduce, order ", n), reduceCase[T](t, n+n%3, n, 1))
	}
	for _, last := range []float64{0, float64(num.LeastNormal[T]()), 0x1p-8 / float64(num.LeastNormal[T]()), math.NaN()} {
		twins.Require(t, fmt.Sprint("reduce, last column times ", last), reduceCase(t, 7, 6, T(last)))
	}
}

func productCase[T num.Float](n int, lower bool) twins.Case[T] {
	return func(fill func(int) []T) []T {
		p := product[T]{strip: fill(n * lineLength[T]()), step: 3 * lineLength[T]()}
		p.View(fill(n*(n+1)), n+1, lower)
		p.w = fill((n + tile.Quad) * p.step)
		p.productKernel(n/8*tile.Quad, n, n)
		return p.w
	}
}

// reduceCase has a heavy element in each column, in rows out of order, so that some lead
// rows are too light. It is declined at the last column, unless that is multiplied by 1.
func reduceCase[T num.Float](t *testing.T, rows, n int, last T) twins.Case[T] {
	return func(fill func(int) []T) (results []T) {
		s := reduction[T]{step: tile.PaddedStride[T](n)}
		memory := fill((3 + rows) * s.step)
		s.dots, s.w = memory, memory[2*s.step:]
		for j := range n {
			s.w[min(j^(j/2%2), rows-1)*s.step+j] += T(12 - 30*(j%2))
		}
		for i := range rows {
			s.w[i*s.step+n-1] *= last
			clear(s.row(i, n, s.step))
		}
		s.begin()
		sum := s.reduceKernel(n/2, rows, n)
		sum += s.reduceKernel(n, rows, n)
		if last != 1 {
			require.Equal(t, n-1, s.reached)
			return nil
		}
		require.True(t, s.reached == n && num.IsFinite(sum))
		for i := range n {
			results = append(results, s.row(i, i, n)...)
		}
		return results
	}
}
