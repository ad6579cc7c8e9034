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
}

// runWave returns the row that the wave reached. All rows above it have been
// applied to all columns.
func runWave(w wave, s schedule) (reached int, sum float64) {
	if workers := s.usefulWorkers(); workers > 1 {
		return runWaveInParallel(w, s, workers)
	}
	for top := s.top; top < s.n; top += blockRows {
		bottom := min(top+blockRows, s.n)
		right := s.n
		if s.lower {
			// R's columns are contiguous, so each strip waits until it is needed.
			right = bottom
			sum += w.follow(tile{s.top, top, top, right})
		}
		written, ok := w.lead(tile{top, bottom, top, right})
		if !ok {
			return top, sum + w.follow(tile{s.top, top, right, s.n})
		}
		sum += written
	}
	return s.n, sum
}

// columnWork is work in which no column depends on another.
type columnWork interface {
	columns(t tile) float64
}

// runColumns does the work on the whole triangle.
func runColumns(w columnWork, s schedule) float64 {
	if workers := s.usefulWorkers(); workers > 1 {
		return runColumnsInParallel(w, s, workers)
	}
	return w.columns(triangle(s.n))
}
