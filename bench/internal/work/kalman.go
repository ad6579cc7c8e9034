package work

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"

	"github.com/chol/chol"
	"github.com/chol/chol/batch"
)

// Kalman is a linear model that Count separate filters share. Its loops repeat a whole step
// of each filter: the time update, then the measurements, of the state and of the covariance.
// They keep the states in the slice that they are given, and start with a covariance of I.
type Kalman struct {
	N, Noises, Readings, Count int

	F        []float64 // the transition: N×N, dense and stable
	G, Q     []float64 // the process noise: Noises rows of N, and Q = GᵀG
	H, Z     []float64 // the measurements: Readings rows of N, and their values
	Variance float64   // of each measurement
}

// NewKalman returns a model of n states with random matrices.
func NewKalman(n, noises, readings, count int) *Kalman {
	rng := rand.New(rand.NewPCG(uint64(n), 1))
	random := func(length int, size float64) []float64 {
		x := make([]float64, length)
		for i := range x {
			x[i] = size * rng.NormFloat64()
		}
		return x
	}
	k := &Kalman{
		N: n, Noises: noises, Readings: readings, Count: count, Variance: 0.25,
		F: random(n*n, 0.1/math.Sqrt(float64(n))), G: random(noises*n, 0.1), Q: make([]float64, n*n),
		H: random(readings*n, 1), Z: random(readings, 1),
	}
	for i := range n {
		k.F[i*n+i] += 0.75 // The random part has a norm of about 0.2.
	}
	blas64.Implementation().Dgemm(blas.Trans, blas.NoTrans, n, n, noises, 1, k.G, n, k.G, n, 0, k.Q, n)
	return k
}

// NewStates returns a state of zero for each filter.
func (k *Kalman) NewStates() []float64 { return make([]float64, k.Count*k.N) }

// NewCovariances returns an identity matrix for each filter.
func (k *Kalman) NewCovariances() []float64 {
	identity := make([]float64, k.N*k.N)
	for i := range k.N {
		identity[i*k.N+i] = 1
	}
	return slices.Repeat(identity, k.Count)
}

func dot(a, b []float64) (sum float64) {
	for i, v := range b[:len(a)] {
		sum += a[i] * v
	}
	return sum
}

// advance sets x to F·x.
func (k *Kalman) advance(x, scratch []float64) {
	for i := range x {
		scratch[i] = dot(x, k.F[i*k.N:])
	}
	copy(x, scratch)
}

// correct adds to x the gain times the innovation of one reading.
func (k *Kalman) correct(x []float64, reading int, gain []float64) {
	innovation := k.Z[reading] - dot(x, k.H[reading*k.N:])
	for i, g := range gain[:len(x)] {
		x[i] += g * innovation
	}
}

// SquareRoot is the filter on chol.Factor.
func (k *Kalman) SquareRoot(states []float64) Loop {
	n, ones, gain := k.N, Weights(k.Noises, 1.0), make([]float64, k.N)
	var factors []chol.Factor[float64]
	for identity := range slices.Chunk(k.NewCovariances(), n*n) {
		factors = append(factors, chol.Factor[float64]{N: n, Stride: n, Data: identity})
	}
	return func(repeats int) {
		for range repeats {
			for i := range factors {
				f, x := &factors[i], states[i*n:][:n]
				k.advance(x, gain)
				must(f.Transform(k.F, n))
				must(f.RankK(ones, k.G, n))
				for r := range k.Readings {
					_, err := f.Observe(k.H[r*n:][:n], k.Variance, gain)
					must(err)
					k.correct(x, r, gain)
				}
			}
		}
	}
}

// Batch is the filter on batch.Factors.
func (k *Kalman) Batch(states []float64) Loop {
	n, b, gains := k.N, batch.New[float64](k.Count, k.N), k.NewStates()
	must(b.Factorize(k.NewCovariances(), nil))
	forEachFilter := func(rows []float64) (repeated [][]float64) {
		for row := range slices.Chunk(rows, n) {
			repeated = append(repeated, slices.Repeat(row, k.Count))
		}
		return repeated
	}
	noises, readings, variances := forEachFilter(k.G), forEachFilter(k.H), Weights(k.Count, k.Variance)
	return func(repeats int) {
		for range repeats {
			for i := range k.Count {
				k.advance(states[i*n:][:n], gains)
			}
			must(b.Transform(k.F, nil))
			for _, g := range noises {
				must(b.Update(g, nil))
			}
			for r, h := range readings {
				must(b.Observe(h, variances, gains, nil, nil))
				for i := range k.Count {
					k.correct(states[i*n:][:n], r, gains[i*n:])
				}
			}
		}
	}
}

// Gonum is the plain covariance filter on gonum's BLAS, which spares it the checks and the
// workspaces of package mat. It takes the readings all at once, or one at a time.
func (k *Kalman) Gonum(states []float64, atOnce bool) Loop {
	n, covariances, scratch := k.N, k.NewCovariances(), make([]float64, k.N*k.N)
	impl, measure := blas64.Implementation(), k.measureInTurn()
	if atOnce {
		measure = k.measureAtOnce()
	}
	return func(repeats int) {
		for range repeats {
			for i := range k.Count {
				x, p := states[i*n:][:n], covariances[i*n*n:][:n*n]
				k.advance(x, scratch)
				impl.Dgemm(blas.NoTrans, blas.Trans, n, n, n, 1, k.F, n, p, n, 0, scratch, n)
				copy(p, k.Q)
				impl.Dgemm(blas.NoTrans, blas.Trans, n, n, n, 1, scratch, n, k.F, n, 1, p, n)
				measure(x, p)
			}
		}
	}
}

// measureInTurn subtracts (Ph)(Ph)ᵀ/s from P for each reading.
func (k *Kalman) measureInTurn() func(x, p []float64) {
	n, impl := k.N, blas64.Implementation()
	ph, gain := make([]float64, n), make([]float64, n)
	return func(x, p []float64) {
		for r := range k.Readings {
			h := k.H[r*n:][:n]
			impl.Dgemv(blas.NoTrans, n, n, 1, p, n, h, 1, 0, ph, 1)
			reciprocal := 1 / (dot(h, ph) + k.Variance)
			for i := range gain {
				gain[i] = reciprocal * ph[i]
			}
			impl.Dger(n, n, -1, gain, 1, ph, 1, p, n)
			k.correct(x, r, gain)
		}
	}
}

// measureAtOnce subtracts WᵀW from P, where W = U⁻ᵀHP and UᵀU = HPHᵀ + variance·I.
func (k *Kalman) measureAtOnce() func(x, p []float64) {
	n, m, impl := k.N, k.Readings, blas64.Implementation()
	w, u, innovations := make([]float64, m*n), make([]float64, m*m), make([]float64, m)
	return func(x, p []float64) {
		impl.Dgemm(blas.NoTrans, blas.Trans, m, n, n, 1, k.H, n, p, n, 0, w, n)
		impl.Dgemm(blas.NoTrans, blas.Trans, m, m, n, 1, w, n, k.H, n, 0, u, m)
		for r := range m {
			u[r*m+r] += k.Variance
			innovations[r] = k.Z[r] - dot(x, k.H[r*n:])
		}
		_, ok := lapack64.Potrf(blas64.Symmetric{Uplo: blas.Upper, N: m, Stride: m, Data: u})
		must(verdict(ok))
		impl.Dtrsm(blas.Left, blas.Upper, blas.Trans, blas.NonUnit, m, n, 1, u, m, w, n)
		impl.Dtrsv(blas.Upper, blas.Trans, blas.NonUnit, m, u, m, innovations, 1)
		impl.Dgemv(blas.Trans, m, n, 1, w, n, innovations, 1, 1, x, 1)
		impl.Dgemm(blas.Trans, blas.NoTrans, n, n, m, -1, w, n, w, n, 1, p, n)
	}
}
