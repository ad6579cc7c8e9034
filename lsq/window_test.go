package lsq

import (
	"errors"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
)

// A stream is a window beside a plain list of its rows.
type stream struct {
	*Window
	kept     []observation
	rebuilds int
}

func (s *stream) push(t *testing.T, o observation) {
	full := len(s.kept) == s.rows.size
	if err := s.Push(o.x, o.y); err != nil {
		t.Fatal(err)
	}
	s.kept = append(s.kept, o)
	if full {
		s.kept = s.kept[1:]
		if s.removals == 0 {
			s.rebuilds++
		}
	}
}

func TestWindowFollowsQR(t *testing.T) {
	for _, c := range []struct{ p, size int }{{1, 3}, {3, 6}, {6, 100}, {50, 200}} {
		rng, s := newRand(), stream{Window: NewWindow(c.p, c.size)}
		for i := 1; i < 3*c.size+50; i++ {
			s.push(t, observe(rng, c.p, 1))
			if i < c.p {
				requireUndetermined(t, s, c.p, "fewer rows")
			} else if i >= 2*c.p+1 && i%c.p == 0 {
				requireFit(t, s, s.kept, 1e-12)
			}
		}
	}
}

func TestMillionPushesWithSpikes(t *testing.T) {
	const p, size = 6, 100
	pushes := 1_000_000
	if testing.Short() {
		pushes /= 20
	}
	rng, s := newRand(), stream{Window: NewWindow(p, size)}
	sinceSpike, spikes := 0, 0
	for i := range pushes {
		o := observe(rng, p, 1)
		sinceSpike++
		if rng.IntN(1000) == 0 {
			spike := math.Pow(10, float64(12-spikes%4*3))
			sinceSpike, spikes = 0, spikes+1
			switch rng.IntN(3) {
			case 0:
				o = o.times(spike)
			case 1:
				o.y *= spike
			default:
				o.x[rng.IntN(p)] *= spike
			}
		}
		s.push(t, o)
		if sinceSpike == size || sinceSpike > size && i%1009 == 0 {
			requireFit(t, s, s.kept, 3e-14)
		} else if sinceSpike == size/2 && i > size {
			require.NoError(t, s.Coefficients(make([]float64, p)), "while a spike is in the window")
		}
	}
	require.Less(t, s.rebuilds, pushes/size+2*spikes)
}

// No single removal is alarming here, but together they are.
func TestWindowOfFadingRows(t *testing.T) {
	rng, s := newRand(), stream{Window: NewWindow(3, 400)}
	for i := range 1500 {
		s.push(t, observe(rng, 3, 1).times(math.Pow(0.95, float64(i))))
		if i > 400 && i%7 == 0 {
			requireFit(t, s, s.kept, 1e-13)
		}
	}
}

func TestRegressorTurnsConstant(t *testing.T) {
	const size = 15
	for _, constant := range []float64{0, 0.1, 1e9} {
		rng, s := newRand(), stream{Window: NewWindow(3, size)}
		for i := range 1000 {
			o := observe(rng, 3, 1)
			if i >= 50 && i < 950 {
				o.x[1] = constant
			}
			s.push(t, o)
			if i >= 50+size-1 && i < 950 {
				requireUndetermined(t, s, 3, "collinear")
			} else if i > 5 {
				requireFit(t, s, s.kept, 1e-10)
			}
		}
		require.Less(t, s.rebuilds, 2*1000/size, "a collinear spell must not rebuild at every push")
	}
}

func TestSpikeLeavesCollinearWindow(t *testing.T) {
	rng, s := newRand(), stream{Window: NewWindow(3, 20)}
	for i := range 100 {
		o := observe(rng, 3, 1)
		if i == 30 {
			o = o.times(1e30)
		}
		s.push(t, o)
		if i >= 50 {
			requireFit(t, s, s.kept, 1e-13)
		}
	}
}

func TestWindowTurnsPerfect(t *testing.T) {
	rng, s, beta := newRand(), stream{Window: NewWindow(3, 50)}, make([]float64, 3)
	for i := range 5000 {
		s.push(t, observe(rng, 3, float64(max(0, 75-i))))
		if i >= 125 {
			rss, err := s.RSS()
			require.NoError(t, errors.Join(err, s.Coefficients(beta)))
			require.InDeltaSlice(t, []float64{1, 2, 3}, beta, 1e-13)
			require.Less(t, rss, 1e-24)
		}
	}
	require.Less(t, s.rebuilds, 2*5000/50)
}

func TestPushTakesAnyFiniteRow(t *testing.T) {
	values := []float64{0, 1, -math.MaxFloat64, math.MaxFloat64, 1e300, 1e-300, math.SmallestNonzeroFloat64, 1e160}
	for _, size := range []int{1, 2, 8, 70} {
		rng, s := newRand(), stream{Window: NewWindow(3, size)}
		pick := func() float64 { return values[rng.IntN(len(values))] }
		for range 100 {
			for range rng.IntN(2 * size) {
				s.push(t, observation{[]float64{pick(), pick(), pick()}, pick()})
			}
			for range size {
				s.push(t, observe(rng, 3, 1))
			}
			if size > 3 {
				requireFit(t, s, s.kept, 1e-12)
			}
		}
	}
}

func TestWindowRefusesBadRows(t *testing.T) {
	rng, s := newRand(), stream{Window: NewWindow(2, 5)}
	for range 7 {
		s.push(t, observe(rng, 2, 1))
	}
	require.ErrorIs(t, s.Push([]float64{1, math.NaN()}, 1), chol.ErrNotFinite)
	require.ErrorIs(t, s.Push([]float64{1, 1}, math.Inf(-1)), chol.ErrNotFinite)
	require.ErrorIs(t, s.Push([]float64{1}, 1), chol.ErrShape)
	s.push(t, observe(rng, 2, 1))
	requireFit(t, s, s.kept, 1e-13)
	for _, w := range []*Window{NewWindow(1, 0), NewWindow(0, 1), {}} {
		_, err := w.RSS()
		for _, err := range []error{err, w.Push([]float64{1}, 1), w.Coefficients(make([]float64, 1)), w.StdErrors(make([]float64, 1))} {
			require.ErrorIs(t, err, chol.ErrShape)
		}
	}
}

func TestWindowDoesNotAllocate(t *testing.T) {
	rows, w, dst := sample(newRand(), 500, 6, 1), NewWindow(6, 100), make([]float64, 6)
	var err error
	requireNoAllocations(t, func() {
		for _, o := range rows {
			err = errors.Join(err, w.Push(o.x, o.y))
		}
		err = errors.Join(err, w.Coefficients(dst), w.StdErrors(dst))
	})
	require.NoError(t, err)
}
