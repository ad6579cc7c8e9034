// Package schedule decides the order of a factor's tiles, on one goroutine or
// several. It knows no arithmetic.
package schedule

import "github.com/chol/chol/internal/tile"

// BlockRows is the number of rows whose pivots are found together.
const BlockRows = 32

// A Wave is work that moves down the factor: each block of rows finds its pivots
// on the diagonal, and they then flow right along those rows. A column sees the
// same operations in the same order however the tiles are cut and whoever runs
// them, so the bits do not depend on the schedule.
//
// Both methods return the sum of what they wrote.
type Wave interface {
	// Lead takes a block of rows from its diagonal. If it refuses the pivots,
	// the wave stops above that block.
	Lead(t tile.Tile) (sum float64, ok bool)

	// Follow applies rows whose pivots are known to columns further right.
	Follow(t tile.Tile) float64
}

// A Plan decides how a wave is cut into tiles.
type Plan struct {
	Top, N  int // the first row, and the number of columns
	Lower   bool
	Workers int
	Vectors int // how many pass through each element, which tells the cost of a tile

	// Tail is the number of last columns that have no pivots: 0 for a triangle,
	// more for a trapezoid.
	Tail int
}

// rows is where the pivots end.
func (s Plan) rows() int { return s.N - s.Tail }

// RunWave returns the row that the wave reached. All rows above it have been
// applied to all columns.
func RunWave(w Wave, s Plan) (reached int, sum float64) {
	if workers := s.usefulWorkers(); workers > 1 {
		return runWaveInParallel(w, s, workers)
	}
	rows, right := s.rows(), s.N
	for top := s.Top; top < rows; top += BlockRows {
		bottom := min(top+BlockRows, rows)
		if s.Lower {
			// R's columns are contiguous, so each strip waits until it is needed.
			right = min(top+BlockRows, s.N)
			sum += w.Follow(tile.Of(s.Top, top, top, right))
		}
		written, ok := w.Lead(tile.Of(top, bottom, top, right))
		if !ok {
			return top, sum + w.Follow(tile.Of(s.Top, top, right, s.N))
		}
		sum += written
	}
	if right < s.N {
		sum += w.Follow(tile.Of(s.Top, rows, right, s.N))
	}
	return rows, sum
}

// ColumnWork is work in which no column depends on another.
type ColumnWork interface {
	Columns(t tile.Tile) float64
}

// RunColumns does the work on the whole triangle. The plan has no tail.
func RunColumns(w ColumnWork, s Plan) float64 {
	if workers := s.usefulWorkers(); workers > 1 {
		return runColumnsInParallel(w, s, workers)
	}
	return w.Columns(tile.Triangle(s.N))
}
