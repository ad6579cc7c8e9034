package bench

import (
	"fmt"
	"testing"

	"github.com/chol/chol"
	"github.com/chol/chol/bench/internal/work"
)

// An operation is a call on 256 factors.
func BenchmarkBatch(b *testing.B) {
	b.Run("type=float64", benchmarkBatch[float64])
	b.Run("type=float32", benchmarkBatch[float32])
}

func benchmarkBatch[T chol.Float](b *testing.B) {
	for _, n := range []int{2, 3, 6, 12} {
		m := work.NewMany[T](n, 256)
		for _, method := range []string{
			"Downdate", "RankOne", "UpdateOfZero", "Scale", "Factorize", "Observe", "Transform",
			"Solve", "Forward", "Backward", "MulL", "MulR", "Mahalanobis", "LogDet", "Gram",
		} {
			run(b, fmt.Sprintf("n=%d/call=%s", n, method), m.Batch(method))
		}
	}
}
