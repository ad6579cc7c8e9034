package lsq

import (
	"bytes"
	"encoding/csv"
	"encoding/gob"
	"encoding/json"
	"os"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
)

func longley(t *testing.T) (rows []weighted) {
	file, err := os.Open("testdata/longley.csv")
	require.NoError(t, err)
	records, err := csv.NewReader(file).ReadAll()
	require.NoError(t, err)
	require.NoError(t, file.Close())
	for _, record := range records[1:] {
		values := make([]float64, len(record))
		for k, text := range record {
			values[k], err = strconv.ParseFloat(text, 64)
			require.NoError(t, err)
		}
		rows = append(rows, weighted{observation{values[1:], values[0]}, 1})
	}
	return rows
}

func summaryOf(t *testing.T, m fitter) *Summary {
	s, err := m.Summary()
	require.NoError(t, err)
	return s
}

func TestLongleyMatchesCertifiedValues(t *testing.T) {
	certified := []float64{
		-3482258.63459582, 15.0618722713733, 1829.15146461355, 890420.383607373, 84.9149257747669,
		304.854073561965, 0.995479004577296, 330.285339234588, 9,
	}
	onEveryPath(t, func(t *testing.T) {
		o, rows := Options{Intercept: true}, longley(t)
		for m, pushes := range map[fitter]int{o.New(6): 16, o.NewWindow(6, 16): 16, o.NewWindow(6, 16): 16*3 + 11} {
			for i := range pushes {
				require.NoError(t, pushTo(m, rows[i%16]))
			}
			s := summaryOf(t, m)
			got := []float64{s.Coefficients[0], s.Coefficients[1], s.Coefficients[6], s.StdErrors[0], s.StdErrors[1], s.Sigma, s.R2, s.F, s.DF}
			require.InEpsilonSlice(t, certified, got, 1e-11)
		}
	})
}

func TestSummaryPrintsTheSameAfterEncoding(t *testing.T) {
	want := summaryOf(t, filled(t, Options{Intercept: true}.New(3), 20))
	require.Contains(t, want.String(), "(Intercept)")

	var fromJSON, fromGob Summary
	data, err := json.Marshal(want)
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(data, &fromJSON))
	require.Equal(t, want.String(), fromJSON.String())

	var pipe bytes.Buffer
	require.NoError(t, gob.NewEncoder(&pipe).Encode(want))
	require.NoError(t, gob.NewDecoder(&pipe).Decode(&fromGob))
	require.Equal(t, want.String(), fromGob.String())
}

// A column that was computed from others is their combination only to its own rounding.
func TestRoundedCombinationsAreAliased(t *testing.T) {
	steps := 300_000
	if testing.Short() {
		steps = 3000
	}
	for _, o := range []Options{{Intercept: true}, {Intercept: true, Decay: 0.999}} {
		for _, m := range []fitter{o.New(8), o.NewWindow(8, 500)} {
			rng := newRand()
			for step := 1; step <= steps; step++ {
				celsius, other := 1e6+rng.NormFloat64(), rng.NormFloat64()
				x := []float64{0, 0, 0, celsius, 1.8*celsius + 32, 0.1 * float64(step%7+1) / float64(step%7+1), other, celsius/3 - other/7}
				x[step%3] = 1
				if err := pushTo(m, weighted{observation{x, other + x[1] + rng.NormFloat64()}, 1}); err != nil {
					t.Fatal(err)
				}
				if 7 <= step && step < 40 || step%(steps/30) == 0 {
					require.Equal(t, []bool{false, false, false, true, false, true, true, false, true}, summaryOf(t, m).Aliased, "%T, step %d", m, step)
					require.ErrorIs(t, m.Coefficients(make([]float64, 9)), ErrRankDeficient)
				}
			}
		}
	}
}

func TestSummaryOfDegenerateData(t *testing.T) {
	fit := func(o Options, x, y float64) *Summary {
		r := o.New(1)
		for range 4 {
			require.NoError(t, r.Add([]float64{x}, y))
		}
		return summaryOf(t, r)
	}
	nothing := Summary{Coefficients: []float64{0}, StdErrors: []float64{0}, T: []float64{0}, Aliased: []bool{true}, DF: 4}
	require.Equal(t, &nothing, fit(Options{}, 0, 0))
	s := fit(Options{}, 0, 3)
	require.InDeltaSlice(t, []float64{36, 3, 0, 0}, []float64{s.RSS, s.Sigma, s.R2, s.F}, 1e-13)
	require.Equal(t, `Term              Estimate   Std. Error     t value
(Intercept)              3            0        +Inf
x1                 aliased            -           -

Residual standard error: 0 on 3 degrees of freedom
R-squared: 0.0000, adjusted: 0.0000
F-statistic: 0`, fit(Options{Intercept: true}, 2, 3).String())
	require.Contains(t, (&Summary{Coefficients: []float64{1}}).String(), "Estimate")
	require.Equal(t, "<nil>", (*Summary)(nil).String())
}
