package blocked

import (
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/schedule"
	"github.com/chol/chol/internal/tile"
)

// RankK applies the vectors to m, all or none.
func RankK[T num.Float](m *tile.Matrix[T], v *Vectors[T], workers int) error {
	b := tile.Take[T, change[T]](&changes)
	b.Data, b.RowStep, b.ColStep = m.Data, m.RowStep, m.ColStep
	err := b.load(v)
	if err == nil {
		err = b.reflect(workers)
	}
	b.Data, b.saved = nil, nil
	tile.Give[T](&changes, b)
	return err
}

// reflect applies all the vectors in one wave of Householder reflections.
func (b *change[T]) reflect(workers int) error {
	b.makeGroups()
	if b.negative = false; b.downdates > 0 {
		b.saved = tile.NewBackup[T](b.n)
		defer b.saved.Release()
	}
	reached, sum := schedule.RunWave(b, schedule.Plan{N: b.n, Lower: b.IsLower(), Workers: workers, Vectors: b.updates + b.downdates})
	if reached < b.n {
		bottom := min(b.n, reached+schedule.BlockRows)
		b.saved.Restore(&b.Matrix, tile.Of(0, reached, 0, b.n))
		b.saved.Restore(&b.Matrix, tile.Of(reached, bottom, reached, bottom))
		if !num.IsFinite(b.refused) && b.updates > 0 {
			return fault.ErrNotFinite
		}
		return b.Refusal(b.n, b.refused)
	}
	if b.negative {
		b.MakeDiagonalPositive(b.n)
	}
	return b.CheckResult(b.n, sum)
}

// Lead finishes the diagonal block before it touches the rest of the tile, so a
// refusal leaves only that block to restore. Updates go first in every row.
func (b *change[T]) Lead(t tile.Tile) (sum float64, ok bool) {
	if b.downdates > 0 {
		b.saved.Save(&b.Matrix, t.Diagonal())
	}
	for i := range b.groups {
		g := &b.groups[i]
		for k := t.Top; k < t.Bottom; k += tile.Quad {
			written, ok := b.pivot(g, k)
			if !ok {
				return 0, false
			}
			sum += written + b.reflectRows(g, tile.Of(k, k+tile.Quad, k+tile.Quad, t.Bottom))
		}
	}
	t.Left = t.Bottom
	return sum + b.Follow(t), true
}

// Follow goes by chunks of x, each of which stays in the first-level cache.
func (b *change[T]) Follow(t tile.Tile) (sum float64) {
	for top := t.Top; top < t.Bottom; top += schedule.BlockRows {
		for left, right := t.Left, 0; left < t.Right; left = right {
			right = min(t.Right, tile.RoundUp(left+1, 1<<b.chunkShift))
			piece := tile.Of(top, min(top+schedule.BlockRows, t.Bottom), left, right)
			if b.downdates > 0 {
				b.saved.Save(&b.Matrix, piece)
			}
			for i := range b.groups {
				sum += b.reflectRows(&b.groups[i], piece)
			}
		}
	}
	return sum
}

// reflectRows takes a tile whose columns lie in one chunk.
func (b *change[T]) reflectRows(g *group[T], t tile.Tile) (sum float64) {
	if t.Left >= t.Right {
		return 0
	}
	var rows productArgs[T]
	rows.RowStep, rows.ColStep, rows.x, rows.xStep, rows.count = b.RowStep, b.ColStep, b.from(g.first, t.Left), b.xStep, g.count
	for k := t.Top; k < t.Bottom; k += tile.Quad {
		reflector := &g.reflectors[k/tile.Quad]
		rows.Data, rows.v, rows.coefficients = b.Data[b.Index(k, t.Left):], b.from(g.first, k), &reflector.coefficients
		for i := range reflector.interchanges {
			one, swap := rows, &reflector.interchanges[i]
			one.x, one.v = rows.x[swap.vector*b.xStep:], swap.rotations[:]
			one.productKernel(&givensKernel, t.Right-t.Left)
		}
		sum += rows.productKernel(&reflectKernel, t.Right-t.Left)
	}
	return sum
}
