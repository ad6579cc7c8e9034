//go:build peers

// Package peers times other libraries and the machine's limits. Each loop runs on
// the C side, so that none is charged for cgo.
package peers

import "C"

import (
	"fmt"

	_ "github.com/chol/chol/bench/internal/peers/avx2"   // For its C++.
	_ "github.com/chol/chol/bench/internal/peers/native" // For its C++.
	"github.com/chol/chol/bench/internal/work"
)

type problem = work.Problem[float64]

func first(x []float64) *C.double { return (*C.double)(&x[0]) }

func mustSucceed(routine string, status C.int) {
	if status != 0 {
		panic(fmt.Sprintf("%s failed with status %d", routine, status))
	}
}
