package lsq

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

// The files in testdata/v1 and testdata/v2 were written by the code that introduced each
// version. Never rewrite them: a new version gets a folder of its own. Their rows are made
// from integers, to be the same everywhere.

// loadSample replaces the fit of s by a saved one.
func loadSample(t *testing.T, s *trial, savedVersion int, name string) {
	data, err := os.ReadFile(filepath.Join("testdata", fmt.Sprint("v", savedVersion), name))
	require.NoError(t, err)
	s.fitter = zeroLike(s.fitter)
	if filepath.Ext(name) == ".txt" {
		require.NoError(t, s.UnmarshalText(data))
		return
	}
	require.NoError(t, s.UnmarshalBinary(data))
	if savedVersion == version {
		require.Equal(t, data, savedForm(t, s), "the writer has changed, and the version has not")
	}
	s.reload(t) // A migrated state must survive being saved again.
}

func onEveryVersion(t *testing.T, test func(t *testing.T, savedVersion int)) {
	for v := 1; v <= version; v++ {
		t.Run(fmt.Sprint("v", v), func(t *testing.T) { test(t, v) })
	}
}

// sampleRow is row i of the ordinary samples, which hold the first 80.
func sampleRow(i int, aliased bool) weighted {
	if i%7 == 3 {
		return missing()
	}
	x := []float64{1e9 + float64(i), float64(i * i % 11), float64(i * i * i % 13)}
	if aliased && i < 85 {
		x[2] = 2 * x[1]
	}
	return weighted{observation{x, float64(2*i + i*i%11 + i*i%17)}, float64(1 + i%4)}
}

func ordinarySamples() map[string]*trial {
	return map[string]*trial{
		"regression.bin":         regressionTrial(Options{Intercept: true, Ridge: 0.5, Decay: 0.96875}, 3, 40),
		"regression-plain.txt":   regressionTrial(Options{}, 3, 0),
		"window.bin":             windowTrial(Options{Intercept: true, Ridge: 0.5, Decay: 0.96875}, 3, 24),
		"window-collinear.txt":   windowTrial(Options{}, 3, 24),
		"window-part-filled.bin": windowTrial(Options{Intercept: true}, 3, 90),
	}
}

func TestOrdinarySamplesOpen(t *testing.T) {
	onEveryVersion(t, func(t *testing.T, savedVersion int) {
		for name, s := range ordinarySamples() {
			aliased := name == "window-collinear.txt"
			for i := range 80 {
				require.NoError(t, s.push(sampleRow(i, aliased)))
			}
			loadSample(t, s, savedVersion, name)
			for i := 80; i < 130; i++ {
				require.NoError(t, s.compare(sampleRow(i/7*7, false).x, 1e-11), "%s, row %d", name, i)
				require.NoError(t, s.push(sampleRow(i, aliased)))
			}
		}
	})
}

// This sample is version 1's regression.bin, loaded and saved again. It has an ancestor.
func TestMigratedSampleOpens(t *testing.T) {
	s := ordinarySamples()["regression.bin"]
	for i := range 80 {
		require.NoError(t, s.push(sampleRow(i, false)))
	}
	loadSample(t, s, 2, "regression-migrated.bin")
	require.True(t, s.fitter.(*Regression).sums.ancestor.holdsRows())
	require.NoError(t, s.compare(sampleRow(0, false).x, 1e-11))
}

// A hardSample is a state in which the estimates of rounding error matter.
type hardSample struct {
	*trial
	row        func(i int) weighted
	saved, end int     // the rows that it holds, and that the test goes on to
	tolerance  float64 // of the coefficients, each multiplied by the size of its column
	lostUntil  int     // the first row from which version 1 must have an answer
}

func hardSamples() map[string]hardSample {
	row := func(i int, x float64) weighted {
		return weighted{observation{[]float64{1, x}, 3 + x/2 + float64(i*i%7)}, 1}
	}
	trend := func(i int) weighted { return row(i, 1e6+float64(i)) }
	step := func(i int) weighted { return row(i, float64(min(i/20, 1))) }
	rest := func(i int) weighted {
		if 10 <= i && i < 900 {
			return row(i, 0)
		}
		return row(i, float64(i%5))
	}
	heavy := func(i int) weighted {
		if i == 5 {
			return weighted{observation{[]float64{1, 1}, 4}, 1e22}
		}
		return row(i, float64(i%5))
	}
	return map[string]hardSample{
		"empty.bin":       {regressionTrial(Options{}, 2, 9), trend, 0, 300, 1e-8, 2},
		"one-row.bin":     {regressionTrial(Options{}, 2, 9), trend, 1, 20_000, 1e-6, 2},
		"trend.bin":       {regressionTrial(Options{}, 2, 20), trend, 200, 20_000, 1e-4, 0},
		"step.bin":        {regressionTrial(Options{Decay: 0.875}, 2, 0), step, 100, 380, 1e-6, 0},
		"heavy-row.bin":   {regressionTrial(Options{}, 2, 0), heavy, 30, 90, 1e-8, 0},
		"resting.bin":     {regressionTrial(Options{Decay: 0.5}, 2, 0), rest, 300, 930, 1e-8, 0},
		"given-up.bin":    {regressionTrial(Options{Decay: 0.5}, 2, 0), rest, 850, 930, 1e-8, 902},
		"window-step.bin": {windowTrial(Options{Decay: 0.75}, 2, 170), step, 140, 180, 1e-6, 0},
	}
}

func TestHardSamplesOpen(t *testing.T) {
	onEveryVersion(t, func(t *testing.T, savedVersion int) {
		for name, c := range hardSamples() {
			c.bits = 200 + uint(-float64(c.end)*math.Log2(c.decay()))
			for i := range c.saved {
				require.NoError(t, c.push(c.row(i)))
			}
			loadSample(t, c.trial, savedVersion, name)
			for i := c.saved; i <= c.end; i++ {
				if (i-c.saved)%((c.end-c.saved)/4) == 0 {
					got := make([]float64, 2)
					if err := c.Coefficients(got); err != nil && i < c.lostUntil && (savedVersion == 1 || i < 2) {
						require.ErrorIs(t, err, ErrRankDeficient)
					} else {
						require.NoError(t, err, "%s, row %d", name, i)
						want, _ := c.truth(got)
						unit := max(1, c.row(i).x[1])
						terms := func(beta []float64) []float64 { return []float64{beta[0], beta[1] * unit} }
						require.Less(t, distance(terms(got), terms(want.Coefficients)), c.tolerance, "%s, row %d", name, i)
					}
				}
				require.NoError(t, c.push(c.row(i)), "%s, row %d", name, i)
			}
		}
	})
}

// Version 1 has only the factor, in which the heavy row's rounding errors would stay.
func TestHeavyRowLeavesASample(t *testing.T) {
	onEveryVersion(t, func(t *testing.T, savedVersion int) {
		c := hardSamples()["heavy-row.bin"]
		loadSample(t, c.trial, savedVersion, "heavy-row.bin")
		heavy := c.row(5)
		err := c.fitter.(*Regression).RemoveWeighted(heavy.x, heavy.y, heavy.weight)
		if savedVersion == 1 {
			require.ErrorIs(t, err, ErrCancellation)
			return
		}
		require.NoError(t, err)
		e := newExact(2, 200)
		for i := range c.saved {
			if i != 5 {
				e.add(c.row(i).observation, 1)
			}
		}
		requireExact(t, c.fitter, e, 1e-8, c.saved)
	})
}
