//go:build peers

package main

import (
	"testing"

	"github.com/stretchr/testify/require"
)

// The states depend on every gain, and so on every covariance before the last.
func TestFiltersAgree(t *testing.T) {
	for _, k := range filterModels(3) {
		var all [][]float64
		contestants := filters(k, func() []float64 {
			all = append(all, k.NewStates())
			return all[len(all)-1]
		})
		for _, steps := range []int{3, 1000} {
			for _, loops := range contestants {
				for _, loop := range loops {
					loop(steps)
				}
			}
			for i, states := range all[1:] {
				require.InDeltaSlice(t, all[0], states, 1e-11, "%d states, loop %d, %d steps", k.N, i+1, steps)
			}
		}
	}
}
