package batch_test

import (
	"hash/crc32"
	"math"
	"slices"
	"testing"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
	"github.com/chol/chol/internal/paths"
)

// FuzzLanes holds each lane of every path to chol.Factor. Each byte of kinds is a factor.
func FuzzLanes(f *testing.F) {
	for i := range 2 * len(methods[float32]()) {
		kinds := make([]byte, 3+2*i)
		for j := range kinds {
			kinds[j] = byte(7*i + 29*j)
		}
		f.Add(uint64(i), uint8(i/2), uint8(i%7+1), i%2 == 0, kinds)
	}
	f.Fuzz(func(t *testing.T, seed uint64, method, order uint8, single bool, kinds []byte) {
		if len(kinds) == 0 {
			return
		}
		// Most inputs have few factors, of half the usual orders.
		others := []uint64{seed, uint64(method), uint64(crc32.ChecksumIEEE(kinds))}
		n, count := fixture.FuzzSize(order%8, 52, others...), 1+fixture.FuzzSize(uint8(len(kinds)-1)%6, 99, append(others, 1)...)
		kinds = slices.Repeat(kinds, 1+count/len(kinds))[:count]
		if single {
			fuzzLanes[float32](t, seed, int(method), n, kinds)
		} else {
			fuzzLanes[float64](t, seed, int(method), n, kinds)
		}
	})
}

func fuzzLanes[T chol.Float](t *testing.T, seed uint64, method, n int, kinds []byte) {
	rng, all := check.Rand(seed), methods[T]()
	var problems []problem
	for _, kind := range kinds {
		p := newProblem[T](rng, n, int(kind)%kindCount)
		// The kinds that are not already at the ends of the range are also tried at any scale.
		if k := kind % kindCount; kind >= 128 && (k < 8 || k > 10) && (k < 17 || k > 19) {
			size := math.Exp2(check.Pick[T](90, 950) * (2*rng.Float64() - 1))
			p.scaleColumns(func(int) float64 { return size })
		}
		problems = append(problems, p)
	}
	defer paths.Use(chol.Kernel())()
	for _, path := range paths.Available() {
		paths.Use(path)
		all[method%len(all)].requireOwnFates(t, problems)
		requireLogDets[T](t, problems)
	}
}
