package lsq

import (
	"encoding"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

type observation struct {
	x []float64
	y float64
}

// observe draws a row with an intercept, from a model whose coefficients are 1, 2, 3 and so on.
func observe(rng *rand.Rand, p int, noise float64) observation {
	o := observation{make([]float64, p), 1 + noise*rng.NormFloat64()}
	o.x[0] = 1
	for k := 1; k < p; k++ {
		o.x[k] = rng.NormFloat64()
		o.y += float64(k+1) * o.x[k]
	}
	return o
}

func sample(rng *rand.Rand, n, p int, noise float64) []observation {
	rows := make([]observation, n)
	for i := range rows {
		rows[i] = observe(rng, p, noise)
	}
	return rows
}

func (o observation) times(c float64) observation {
	return observation{floats.ScaleTo(make([]float64, len(o.x)), c, o.x), c * o.y}
}

func newRand() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

type answer struct {
	beta, stdErrors []float64
	rss             float64
}

// byQR fits the rows afresh with gonum.
func byQR(t *testing.T, rows []observation) answer {
	n, p := len(rows), len(rows[0].x)
	x, y := mat.NewDense(n, p, nil), mat.NewVecDense(n, nil)
	for i, o := range rows {
		x.SetRow(i, o.x)
		y.SetVec(i, o.y)
	}
	var (
		qr             mat.QR
		beta, residual mat.VecDense
		r, inverse     mat.Dense
	)
	qr.Factorize(x)
	require.NoError(t, qr.SolveVecTo(&beta, false, y))
	residual.MulVec(x, &beta)
	residual.SubVec(y, &residual)
	qr.RTo(&r)
	require.NoError(t, inverse.Inverse(r.Slice(0, p, 0, p)))
	a := answer{beta: beta.RawVector().Data, rss: mat.Dot(&residual, &residual)}
	for k := range p {
		a.stdErrors = append(a.stdErrors, math.Sqrt(a.rss/float64(n-p))*floats.Norm(inverse.RawRowView(k), 2))
	}
	return a
}

type fitter interface {
	encoding.BinaryMarshaler
	encoding.BinaryUnmarshaler
	encoding.TextMarshaler
	encoding.TextUnmarshaler
	Covariance([]float64) error
	Predict([]float64) (float64, float64, error)
	Summary() (*Summary, error)
	Count() int
	Coefficients([]float64) error
	StdErrors([]float64) error
	RSS() (float64, error)
}

func answerOf(t *testing.T, m fitter, p int) (a answer) {
	a.beta, a.stdErrors = make([]float64, p), make([]float64, p)
	require.NoError(t, m.Coefficients(a.beta))
	require.NoError(t, m.StdErrors(a.stdErrors))
	rss, err := m.RSS()
	require.NoError(t, err)
	a.rss = rss
	return a
}

func distance(got, want []float64) float64 {
	return floats.Distance(got, want, 2) / floats.Norm(want, 2)
}

// requireFit compares all that a fitter gives with a fresh QR of the rows.
func requireFit(t *testing.T, m fitter, rows []observation, tolerance float64) {
	t.Helper()
	got, want := answerOf(t, m, len(rows[0].x)), byQR(t, rows)
	require.Equal(t, len(rows), m.Count())
	require.LessOrEqual(t, distance(got.beta, want.beta), tolerance)
	require.LessOrEqual(t, distance(got.stdErrors, want.stdErrors), 10*tolerance)
	require.InEpsilon(t, want.rss, got.rss, 10*tolerance)
}

func requireUndetermined(t *testing.T, m fitter, p int, message string) {
	t.Helper()
	dst := make([]float64, p)
	_, err := m.RSS()
	_, _, predictErr := m.Predict(dst)
	for _, err := range []error{err, predictErr, m.Coefficients(dst), m.StdErrors(dst), m.Covariance(make([]float64, p*p))} {
		require.ErrorIs(t, err, ErrRankDeficient)
		require.ErrorContains(t, err, message)
	}
	require.Equal(t, make([]float64, p), dst)
}

// requireNoAllocations allows for the race detector, under which sync.Pool drops its contents.
func requireNoAllocations(t *testing.T, run func()) {
	t.Helper()
	if testing.Short() {
		t.Skip("short runs may be under the race detector")
	}
	require.Zero(t, testing.AllocsPerRun(3, run))
}
