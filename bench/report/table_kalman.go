//go:build peers

package main

import (
	"github.com/chol/chol/bench/internal/peers/kalman"
	"github.com/chol/chol/bench/internal/work"
)

func init() {
	register(table{
		name: "kalman", chapter: methodsChapter, title: "A whole step of a Kalman filter", measure: filterStep,
		caption: "Nanoseconds for one of 64 filters to advance its state and covariance by a dense matrix, add process noise " +
			"of the given rank, and take the readings. `chol` and `batch` keep a factor. gonum and Eigen keep the covariance " +
			"itself, with no Joseph form and no checks, which is cheaper and less accurate. Each counts with the faster of " +
			"taking the readings at once and in turn. gonum's BLAS is called directly, and Eigen knows every size at compile time.",
	})
}

// filterModels are the sizes of a target in a plane, one that accelerates in space, and an
// inertial navigator.
func filterModels(count int) []*work.Kalman {
	return []*work.Kalman{work.NewKalman(4, 2, 2, count), work.NewKalman(9, 3, 3, count), work.NewKalman(15, 12, 6, count)}
}

// filters returns the contestants. Each loop keeps its states in a slice from newStates.
func filters(k *work.Kalman, newStates func() []float64) field {
	f := field{
		"chol": {k.SquareRoot(newStates())}, "batch": {k.Batch(newStates())},
		"gonum": {k.Gonum(newStates(), false), k.Gonum(newStates(), true)},
	}
	model := kalman.Model{F: k.F, Q: k.Q, H: k.H, Z: k.Z, Variance: k.Variance}
	for form := range kalman.Forms {
		f["Eigen"] = append(f["Eigen"], model.Loop(form, newStates(), k.NewCovariances()))
	}
	return f
}

func filterStep(r *referee) string {
	t := newGrid("states", "rank of the noise", "readings", "`chol` ns", "`batch` ns", "gonum ns", "Eigen ns",
		"`chol` over gonum", "`chol` over Eigen", "`batch` over Eigen")
	for _, k := range filterModels(64) {
		s := r.race(filters(k, k.NewStates)).per(k.Count)
		t.row(whole(k.N), whole(k.Noises), whole(k.Readings), s.nanos("chol"), s.nanos("batch"), s.nanos("gonum"), s.nanos("Eigen"),
			s.ratio("gonum", "chol"), s.ratio("Eigen", "chol"), s.ratio("Eigen", "batch"))
	}
	return t.String()
}
