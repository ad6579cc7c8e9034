package chol_test

import (
	"encoding/binary"
	"hash/crc32"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

// fuzzBits overwrites elements of a sound problem with raw bit patterns. Whatever
// they are, nil means a valid factor and a refusal loses nothing.
func fuzzBits[T chol.Float](t *testing.T, c fuzzCase, raw []byte) {
	c.size = 1 + c.size%110
	rng := check.Rand(c.seed)
	r := fuzzFactor[T](c, rng)
	x := check.VectorOfReach(rng, r, 0.5)
	for ; len(raw) >= 10; raw = raw[10:] {
		value := math.Float64frombits(binary.LittleEndian.Uint64(raw[2:]))
		if c.has(singlePrecision) {
			value = float64(math.Float32frombits(binary.LittleEndian.Uint32(raw[6:])))
		}
		i, j := int(raw[0]/2)%len(r), int(raw[1])%len(r)
		if raw[0]%2 == 0 {
			r[min(i, j)][max(i, j)] = value
		} else {
			x[j] = value
		}
	}
	methods := fixture.Methods[T]()
	m := methods[int(c.vectors)%len(methods)]
	sane := check.Pick[T](1e32, 1e295)
	inRange := r.Norm() < sane && check.Norm(x) < sane
	normal := !slices.ContainsFunc(r.Transposed(), func(column []float64) bool { return check.Norm(column) < 1/sane })
	eachPath(c, r, func(place func() *fixture.Factor[T]) {
		f := place()
		unchanged := f.Snapshot()
		change, err := m.Apply(t, f, x)
		f.RequireFenced(t, f.N)
		switch {
		case err == nil:
			require.True(t, finite(x) && finite(r...) && finite(f.R()...), "%s let a NaN or Inf through", m.Name)
			if inRange && normal && m.Name != "DowndateB" {
				requireFuzzedResult(t, f, change)
			}
		case !finite(x):
			require.ErrorIs(t, err, chol.ErrNotFinite)
			require.True(t, unchanged())
		case inRange:
			require.Negative(t, m.Alpha, "an update was refused")
			require.ErrorIs(t, err, chol.ErrNotPositiveDefinite)
			if m.Exact || normal {
				m.RequireRestored(t, f, change, unchanged())
			}
		}
	})
}

func finite(rows ...[]float64) bool {
	return !slices.ContainsFunc(slices.Concat(rows...), func(v float64) bool { return v*0 != 0 })
}

func bitsTarget(raw []byte) target {
	return target{
		func(t *testing.T, c fuzzCase) { fuzzBits[float32](t, c, raw) },
		func(t *testing.T, c fuzzCase) { fuzzBits[float64](t, c, raw) },
	}
}

// specialBits returns a few overwrites for fuzzBits, most of them with awkward values.
func specialBits(rng *rand.Rand) (raw []byte) {
	awkward := []uint64{0, 1 << 63, 1 << 32, 0x7ff8 << 48, 0x7ff << 52, 0x7f8 << 52, 0x7fef << 48, 0x7f7f << 48, 1 << 52, rng.Uint64(), rng.Uint64()}
	for range 1 + rng.IntN(3) {
		place := byte(rng.Uint32())
		raw = append(raw, 2*place+byte(rng.IntN(2)), place%128+byte(rng.IntN(2)))
		raw = binary.LittleEndian.AppendUint64(raw, awkward[rng.IntN(len(awkward))])
	}
	return raw
}

// fuzzWithBytes runs a target that takes bytes besides its case.
func fuzzWithBytes(f *testing.F, newTarget func([]byte) target, seedBytes func(*rand.Rand) []byte) {
	eachSeedCase(func(c fuzzCase) { f.Add(c.seed, c.size, c.place, c.flags, c.vectors, seedBytes(check.Rand(c.seed))) })
	f.Fuzz(func(t *testing.T, seed uint64, size, place, flags, vectors uint8, raw []byte) {
		c := fuzzCase{seed: seed, size: size, place: place, flags: flags, vectors: vectors}
		newTarget(raw).run(t, c.mostlySmall(uint64(crc32.ChecksumIEEE(raw))))
	})
}

func FuzzBits(f *testing.F) { fuzzWithBytes(f, bitsTarget, specialBits) }
