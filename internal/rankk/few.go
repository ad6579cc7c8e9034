package rankk

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/quad"
	"github.com/chol/chol/internal/schedule"
	"github.com/chol/chol/internal/tile"
)

// A change by few vectors, of any signs. A reflection's pivots wait for a chain of square
// roots and divisions in every quad. Here, as in a rank-one change, they all come from one
// triangular solve, and a row of R is taken for all the vectors at once.
//
// Write what is still to be added below the finished rows as WᵀM⁻¹W, where M is a small
// symmetric matrix called the metric. At the start W = X and M = S. Let r be the next row of
// R, and let p be W's column under that row's pivot, divided by the pivot. Then W′ = W − p·r
// has zeros in that column, and
//
//	rᵀr + WᵀM⁻¹W = uᵀu + W′ᵀ(M + ppᵀ)⁻¹W′
//
// as the Sherman-Morrison formula shows, if the new row u is
//
//	u = r + (γ·r + gᵀW′)        c² = 1 + pᵀM⁻¹p        γ = c − 1        g = M⁻¹p/c
//
// The p are the rows of R⁻ᵀXᵀ, so a block takes three kernels. One solves for them on the
// diagonal. One finds the gains γ and g, with a row in each lane. One sweeps the rows.
//
// This is accurate while M is far from singular and c is near 1. From the first block where
// they are not, reflections go on.

// mostFew is the most vectors that the kernels hold. From four on, reflections are as fast.
const mostFew = 3

// M is packed like the first columns of a quad.Triangle.
const metricSize = mostFew * (mostFew + 1) / 2

type metric[T num.Float] [metricSize]T

// The tests that each row must pass.
const (
	mostSquare  = 16      // c² and 1/c² are below this
	leastShare  = 1.0 / 3 // each pivot of M is above this share of what its elimination took,
	leastMetric = 0x1p-12 // by this much
	mostMetric  = 0x1p16  // and the trace is below this, since W grows as its root
)

// A table is lines with one element for each row of a block: γ, and then p and g for each
// vector. A line has room for one register more.
const tableLine = schedule.BlockRows + widestRegister

// The lines of the scratch that the blocks use in turn. The first holds scalars.
const (
	metricLine   = 1                       // M before each row, packed
	squaresLine  = metricLine + metricSize // the quads' diagonal blocks, with zeros below
	resultsLine  = squaresLine + tile.Quad // the same, once changed
	scratchLines = resultsLine + tile.Quad
)

// The places in that first line.
const (
	fewOne         = iota                   // 1
	fewFlush                                // num.Negligible
	fewFloor                                // leastMetric
	fewMostMetric                           // mostMetric
	fewLeastSquare                          // 1/mostSquare
	fewMostSquare                           // mostSquare
	fewLeast                                // the least diagonal element of R so far
	fewSigns                                // the diagonal of S
	fewShares      = fewSigns + mostFew     // leastShare, with those signs
	fewMetric      = fewShares + mostFew    // M before the block
	fewNextMetric  = fewMetric + metricSize // M after the block
)

// fewMemory is the part of a change that only this method uses.
type fewMemory[T num.Float] struct {
	tables  []T // one for each block
	scratch []T
}

// A fewWave is a change as this method sees it.
type fewWave[T num.Float] change[T]

func newFewScratch[T num.Float]() []T {
	s := tile.MakeAligned[T](scratchLines * tableLine)
	s[fewOne], s[fewFlush], s[fewFloor], s[fewMostMetric] = 1, num.Negligible[T](), leastMetric, mostMetric
	s[fewLeastSquare], s[fewMostSquare] = 1.0/mostSquare, mostSquare
	return s
}

func beginFew[T num.Float](scratch []T, updates, count int) {
	s := (*[tableLine]T)(scratch)
	*(*metric[T])(s[fewMetric:]), s[fewLeast] = metric[T]{}, 0
	for a := range count {
		sign := T(1)
		if a >= updates {
			sign = -1
		}
		s[fewSigns+a], s[fewShares+a], s[fewMetric+quad.Index(a, a)] = sign, sign*leastShare, sign
	}
}

func (w *fewWave[T]) count() int { return w.updates + w.downdates }

func (w *fewWave[T]) tableSize() int { return (1 + 2*w.count()) * tableLine }

// run goes as far down the plan as it can, and leaves in x the vectors that remain.
func (w *fewWave[T]) run(plan *schedule.Plan) (reached int, sum float64) {
	if w.scratch == nil {
		w.scratch = newFewScratch[T]()
	}
	beginFew(w.scratch, w.updates, w.count())
	w.tables = tile.Resize(w.tables, (w.rows/schedule.BlockRows+1)*w.tableSize())
	reached, sum = schedule.RunWave(w, *plan)
	w.negative = !(w.scratch[fewLeast] >= 0)
	if reached > 0 && reached < w.cols {
		w.separate(reached)
	}
	return reached, sum
}

func (w *fewWave[T]) view(p *fewBlock[T], top, left int) {
	// Nothing can be refused after the last block of a triangle.
	saving := w.rows < w.cols || top+schedule.BlockRows < w.rows
	(*change[T])(w).view(&p.block, 0, w.count(), top, left, saving)
	p.table = w.tables[top/schedule.BlockRows*w.tableSize():]
}

func (w *fewWave[T]) Lead(t tile.Tile) (sum float64, ok bool) {
	var p fewBlock[T]
	w.view(&p, t.Top, t.Left)
	p.scratch, p.onDiagonal = w.scratch, 1
	rows := t.Bottom - t.Top
	p.fewSolveKernel(rows)
	if !p.fewGainsKernel(tile.RoundUp(rows, tile.Quad)) {
		return 0, false
	}
	right := min(t.Right, (*change[T])(w).pieceEnd(t.Left))
	sum = p.fewSweepKernel(rows, right-t.Left)
	*(*metric[T])(w.scratch[fewMetric:]) = metric[T](w.scratch[fewNextMetric:])
	t.Left = right
	if t.Left < t.Right {
		sum += w.Follow(t)
	}
	return sum, true
}

func (w *fewWave[T]) Follow(t tile.Tile) (sum float64) {
	var p fewBlock[T]
	for top := t.Top; top < t.Bottom; top += schedule.BlockRows {
		for left, right := t.Left, 0; left < t.Right; left = right {
			right = min(t.Right, (*change[T])(w).pieceEnd(left))
			w.view(&p, top, left)
			sum += p.fewSweepKernel(min(schedule.BlockRows, t.Bottom-top), right-left)
		}
	}
	return sum
}

// factorMetric turns M into L, with D on its diagonal, where M = L·D·Lᵀ. It returns
// for each pivot the size of what was taken from it.
func factorMetric[T num.Float](m *metric[T], count int) (taken [mostFew]T) {
	for a := range count {
		var row [mostFew]T // of L·D
		for b := range a {
			row[b] = m[quad.Index(b, a)]
			for c := range b {
				row[b] -= row[c] * m[quad.Index(c, b)]
			}
			l := row[b] / m[quad.Index(b, b)]
			m[quad.Index(b, a)] = l
			m[quad.Index(a, a)] -= l * row[b]
			taken[a] += num.Abs(l * row[b])
		}
	}
	return taken
}

// separate turns W, from the given column on, into vectors that each have their own
// sign again: X = |D|^(−1/2)·L⁻¹·W.
func (w *fewWave[T]) separate(left int) {
	c, m := (*change[T])(w), metric[T](w.scratch[fewMetric:])
	factorMetric(&m, w.count())
	for ; left < c.cols; left = c.chunkEnd(left) {
		width := min(c.cols, c.chunkEnd(left)) - left
		for b := range w.count() {
			done := c.from(b, left)[:width]
			for a := b + 1; a < w.count(); a++ {
				l, x := m[quad.Index(b, a)], c.from(a, left)[:width]
				for j, element := range done {
					x[j] -= l * element
				}
			}
			tile.Scale(done, done, 1/num.Sqrt(num.Abs(m[quad.Index(b, b)])))
		}
	}
}
