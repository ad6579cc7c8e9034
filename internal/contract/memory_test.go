package contract

import (
	"errors"
	"slices"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
)

func TestGuardPages(t *testing.T) { fixture.Each(t, guardPages[float32], guardPages[float64]) }

// widestLoop is the most columns that a kernel takes at once: four registers of RankK's.
func widestLoop[T chol.Float]() int {
	register := map[string]int{"avx512": 64, "avx2": 32, "neon": 16, "generic": 16}[chol.Kernel()]
	return 4 * register / int(unsafe.Sizeof(T(0)))
}

func guardPages[T chol.Float](t *testing.T, l fixture.Layout) {
	l = fixture.Layout{Lower: l.Lower}
	// RankK's wide loop starts right of the first block of 32 rows.
	for n := range 32 + 2*widestLoop[T]() + 6 {
		r, x := randomProblem(n, 0.25)
		var results []string
		for _, atEnd := range []bool{false, true} {
			memory, freeMemory := check.Guarded[T](t, l.Span(n), atEnd)
			vectors, freeVectors := check.Guarded[T](t, 8*n, atEnd)
			copy(vectors, slices.Repeat(check.Convert[T](x), 8))
			vector := vectors[:n]
			if atEnd {
				vector = vectors[7*n:]
			}
			f := fixture.PlaceIn(memory, r, l)
			roundTrip(t, f, vector, vectors)
			results = append(results, fixture.Bytes(memory))
			if atEnd {
				require.LessOrEqual(t, check.Change{R: r}.Residual(f.R()), 4*fixture.Tolerance[T](n, 8), "n = %d", n)
				f.RequireFenced(t, n)
				require.NoError(t, errors.Join(f.Solve(vector), useAsOtherForms(f, vector)))
			}
			freeMemory()
			freeVectors()
		}
		require.True(t, results[0] == results[1], "n = %d", n)
	}
}

// roundTrip runs the changes in pairs that undo each other.
func roundTrip[T chol.Float](t *testing.T, f *fixture.Factor[T], x, eight []T) {
	for _, m := range fixture.Downdates[T]() {
		require.NoError(t, errors.Join(m.Call(&f.Factor, x), f.Update(x)), "%s, n = %d", m.Name, f.N)
	}
	require.NoError(t, f.Factor.RankK(check.Convert[T](fixture.Signs(8, 1, -1)), eight, f.N))
	require.NoError(t, errors.Join(f.Scale(4), f.Scale(0.25)))
	if f.N > 0 {
		require.NoError(t, errors.Join(f.Move(0, f.N-1), f.Move(f.N-1, 0)))
	}
}

// useAsOtherForms runs the remaining calls on the factor's memory, and spoils it.
func useAsOtherForms[T chol.Float](f *fixture.Factor[T], x []T) (err error) {
	for k := range f.N {
		*f.At(k, k) += T(f.N)
	}
	err = f.Factorize(f.Data, f.Stride)
	if f.N > 0 {
		column := make([]T, f.N)
		column[0] = 1
		err = errors.Join(err, f.Delete(0), f.Insert(0, column))
	}
	if !f.Lower {
		err = errors.Join(err, f.LDL().RankOne(1, x), f.LDL().RankOne(-1, x), f.LDL().Solve(x))
	}
	return err
}

func skipAllocationsUnderRace(t *testing.T) {
	if raceDetector {
		t.Skip("the race detector makes sync.Pool drop its contents at random")
	}
}

func TestNoAllocations(t *testing.T) {
	skipAllocationsUnderRace(t)
	fixture.Each(t, noAllocations[float32], noAllocations[float64])
}

func noAllocations[T chol.Float](t *testing.T, l fixture.Layout) {
	for _, n := range sizes[1:] {
		r, vector := randomProblem(n, 0.05)
		f, a := &fixture.Place[T](r, l).Factor, fixture.Place[T](r.Gram(), l)
		x, column := slices.Repeat(check.Convert[T](vector), 12), check.Convert[T](r.Gram()[1])
		large := check.Convert[T](fixture.Signs(12*n, 100))
		mixed, negative := check.Convert[T](fixture.Signs(12, 1, -1)), check.Convert[T](fixture.Signs(12, -1))
		ldl, b := fixture.Place[T](fixture.ToLDL(r), fixture.Layout{}).LDL(), make([]T, n)
		var failed, passed int
		count := func(tally *int, wantError bool, errs ...error) {
			for _, err := range errs {
				if (err != nil) != wantError {
					*tally++
				}
			}
		}
		require.Zero(t, testing.AllocsPerRun(5, func() {
			var onStack [139]T
			count(&failed, false,
				f.Factorize(a.Data, a.Stride), f.Delete(1), f.Insert(1, column), f.Move(0, 2), f.Scale(2),
				f.Update(onStack[:n]), f.Downdate(onStack[:n]), f.DowndateA(x[:n]), f.DowndateB(x[:n]), f.DowndateC(x[:n]),
				f.RankK(mixed, x, n), f.RankK(mixed[:2], x, n), f.Solve(onStack[:n]), f.Forward(b), f.Backward(b),
				ldl.RankOne(1, x[:n]), ldl.RankOne(-1, x[:n]), ldl.Solve(b))
			count(&passed, true,
				f.Downdate(large[:n]), f.DowndateB(large[:n]), f.DowndateC(large[:n]),
				f.RankK(negative, large, n), f.RankK(negative[:2], large, n), ldl.RankOne(-1, large[:n]))
		}), "n = %d", n)
		require.Zero(t, failed, "calls that should have succeeded")
		require.Zero(t, passed, "calls that should have been refused")
	}
}

func TestNewIsAligned(t *testing.T) {
	for _, n := range []int{1, 7, 64, 512} {
		f := chol.New[float32](n)
		require.Zero(t, uintptr(unsafe.Pointer(&f.Data[0]))%64)
		require.Equal(t, 64, f.Stride*4%128)
		require.Equal(t, make([]float32, n*f.Stride), f.Data)
	}
}
