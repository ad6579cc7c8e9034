package chol

// blockRows is the number of rows whose pivots are found together.
const blockRows = 32

// A wave is work that moves down the factor: each block of rows finds its pivots
// on the diagonal, and they then flow right along those rows. A column sees the
// same operations in the same order however the tiles are cut and whoever runs
// them, so the bits do not depend on the schedule.
//
// Both methods return the sum of what they wrote.
type wave interface {
	// lead takes a block of rows from its diagonal. If it refuses the pivots,
	// the wave stops above that block.
	lead(t tile) (sum float64, ok bool)

	// follow applies rows whose pivots are known to columns further right.
	follow(t tile) float64
}

// diagonal is the part of a leading tile that decides its pivots.
func (t tile) diagonal() tile { return tile{t.top, t.bottom, t.top, t.bottom} }

// A schedule is what decides how a wave from row top is cut into tiles.
type schedule struct {
	top, n  int
	lower   bool
	workers int
	vectors int

	// tail is the number of last columns that have no pivots: 0 for a triangle,
	// more for a trapezoid.
	tail int
}

// rows is where the pivots end.
func (s schedule) rows() int { return s.n - s.tail }

// runWave returns the row that the wave reached. All rows above it have been
// applied to all columns.
func runWave(w wave, s schedule) (reached int, sum float64) {
	if workers := s.usefulWorkers(); workers > 1 {
		return runWaveInParallel(w, s, workers)
	}
	rows, right := s.rows(), s.n
	for top := s.top; top < rows; top += blockRows {
		bottom := min(top+blockRows, rows)
		if s.lower {
			// R's columns are contiguous, so each strip waits until it is needed.
			right = min(top+blockRows, s.n)
			sum += w.follow(tile{s.top, top, top, right})
		}
		written, ok := w.lead(tile{top, bottom, top, right})
		if !ok {
			return top, sum + w.follow(tile{s.top, top, right, s.n})
		}
		sum += written
	}
	if right < s.n {
		sum += w.follow(tile{s.top, rows, right, s.n})
	}
	return rows, sum
}

// columnWork is work in which no column depends on another.
type columnWork interface {
	columns(t tile) float64
}

// runColumns does the work on the whole triangle. The schedule has no tail.
func runColumns(w columnWork, s schedule) float64 {
	if workers := s.usefulWorkers(); workers > 1 {
		return runColumnsInParallel(w, s, workers)
	}
	return w.columns(triangle(s.n))
}
