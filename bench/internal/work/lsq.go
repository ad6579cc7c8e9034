package work

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"github.com/chol/chol/lsq"
)

func randomRows(rows, cols int) *mat.Dense {
	rng, data := rand.New(rand.NewPCG(1, 1)), make([]float64, rows*cols)
	for i := range data {
		data[i] = rng.NormFloat64()
	}
	return mat.NewDense(rows, cols, data)
}

// WindowStep repeats a push into a full window, each time followed by its
// coefficients if asked.
func WindowStep(p, size int, solve bool) Loop { return WindowStepWith(lsq.Options{}, p, size, solve) }

// WindowStepWith is [WindowStep] with options.
func WindowStepWith(o lsq.Options, p, size int, solve bool) Loop {
	count, next := 3*size+1, 0
	rows, window, beta := randomRows(count, p+1), o.NewWindow(p, size), make([]float64, p, p+1)
	if o.Intercept {
		beta = beta[:p+1]
	}
	push := func() error {
		next = (next + 1) % count
		row := rows.RawRowView(next)
		return window.Push(row[:p], row[p])
	}
	repeat(push)(size)
	return repeat(func() error {
		if err := push(); err != nil || !solve {
			return err
		}
		return window.Coefficients(beta)
	})
}

// Refit repeats a fresh fit of as many rows with gonum's QR.
func Refit(p, size int) Loop {
	rows := randomRows(size, p+1)
	x, y := rows.Slice(0, size, 0, p), rows.ColView(p)
	var qr mat.QR
	var beta mat.VecDense
	return repeat(func() error {
		qr.Factorize(x)
		return qr.SolveVecTo(&beta, false, y)
	})
}
