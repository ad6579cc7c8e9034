package lsq

import (
	"fmt"
	"math"
	"slices"

	"github.com/chol/chol"
)

const (
	// rebuildRows is the most rows in one rank-k update, which bounds its workspace.
	rebuildRows = 64

	// A window that holds a value above huge fits its rows scaled by shrink, so
	// that the factor cannot overflow.
	huge, shrink = 0x1p980, 0x1p-64
)

// A Window is the least-squares fit to the last size observations. It stays about
// as accurate as a fresh QR factorization of them, whatever has passed through.
type Window struct {
	fit         fit
	size, count int
	rows        []float64 // a ring of size rows [x y]
	next        int       // the row that the next push overwrites
	row, oldest []float64
	scale       float64

	removals int // since the last rebuild

	// A collinear factor cannot be downdated, so it keeps the rows that leave. If
	// it is collinear with them, the window is without. lingering holds the
	// lengths of their columns.
	collinear bool
	lingering []float64
}

// NewWindow returns an empty window with p coefficients. If p < 1 or size < 1,
// its methods return [chol.ErrShape].
func NewWindow(p, size int) *Window {
	w := &Window{fit: newFit(p), size: size, scale: 1}
	if p >= 1 && size >= 1 {
		w.rows = make([]float64, size*(p+1))
		w.row, w.oldest, w.lingering = make([]float64, p+1), make([]float64, p+1), make([]float64, p+1)
	}
	return w
}

func (w *Window) checkSize() error {
	if w.size < 1 {
		return fmt.Errorf("lsq: size = %d, but a window needs a row: %w", w.size, chol.ErrShape)
	}
	return nil
}

// Push adds the observation y ≈ x·β, and drops the oldest if the window is full.
// It fails only for NaN, Inf or an x of the wrong length.
//
// It costs O(p²), amortised over the rebuilds. A rebuild costs O(size·p²). One
// comes every size pushes, and when rows leave that dominated the fit.
func (w *Window) Push(x []float64, y float64) error {
	if err := w.checkSize(); err != nil {
		return err
	}
	if err := w.fit.checkRow(x, y); err != nil {
		return err
	}
	place := w.rows[w.next*len(w.row):][:len(w.row)]
	w.scaleInto(w.oldest, place)
	place[copy(place, x)] = y
	w.scaleInto(w.row, place)
	full := w.count == w.size
	w.count, w.next = min(w.count+1, w.size), (w.next+1)%w.size

	if holdsHuge(w.row) || w.fit.add(w.row) != nil || full && !w.dropOldest() {
		return w.rebuild()
	}
	return nil
}

func (w *Window) scaleInto(dst, row []float64) {
	for k, v := range row {
		dst[k] = w.scale * v
	}
}

func holdsHuge(x []float64) bool {
	return slices.ContainsFunc(x, func(v float64) bool { return math.Abs(v) > huge })
}

// dropOldest reports whether the fit can still be trusted afterwards.
func (w *Window) dropOldest() bool {
	if w.removals++; w.removals > w.size {
		return false
	}
	if !w.collinear {
		return w.fit.remove(w.oldest) && !w.fit.isMagnified()
	}
	// Large rows that have left could make the others look collinear.
	growLengths(w.lingering, w.oldest)
	for k, length := range w.lingering[:w.fit.p] {
		if length > 0.9*w.fit.history.columns[k] {
			return false
		}
	}
	return w.fit.isCollinear()
}

func (w *Window) rebuild() error {
	width := len(w.row)
	rows := w.rows[:w.count*width]
	if w.scale = 1; holdsHuge(rows) {
		w.scale = shrink
	}
	w.fit.reset()
	var weights [rebuildRows]float64
	for i := range weights {
		weights[i] = w.scale * w.scale
	}
	for part := range slices.Chunk(rows, rebuildRows*width) {
		if err := w.fit.factor.RankK(weights[:len(part)/width], part, width); err != nil {
			return err
		}
	}
	// The columns of the factor are as long as those of the rows.
	for row := range slices.Chunk(w.fit.factor.Data, w.fit.factor.Stride) {
		growLengths(w.fit.history.columns, row)
	}
	w.fit.history.steps = float64(w.count)
	w.fit.recordPeaks()
	w.removals, w.collinear = 0, w.count == w.size && w.fit.isCollinear()
	clear(w.lingering)
	return nil
}

// Count returns the number of rows in the window.
func (w *Window) Count() int { return w.count }

// Coefficients sets dst, of length p, to the β that fits best. Too few rows or
// collinear columns are [ErrRankDeficient].
func (w *Window) Coefficients(dst []float64) error {
	if err := w.checkSize(); err != nil {
		return err
	}
	return w.fit.coefficients(dst, w.count)
}

// RSS returns the residual sum of squares. It needs a determined fit, as
// [Window.Coefficients] does.
func (w *Window) RSS() (float64, error) {
	if err := w.checkSize(); err != nil {
		return 0, err
	}
	return w.fit.rss(w.count, w.scale)
}

// StdErrors sets dst, of length p, to the coefficients' standard errors, in O(p³).
// It takes σ² as RSS/(Count − p). Unless Count > p, it returns [ErrRankDeficient].
func (w *Window) StdErrors(dst []float64) error {
	if err := w.checkSize(); err != nil {
		return err
	}
	return w.fit.stdErrors(dst, w.count, float64(w.count-w.fit.p))
}
