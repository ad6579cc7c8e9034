package rankk

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/quad"
	"github.com/chol/chol/internal/schedule"
	"github.com/chol/chol/internal/tile"
	"github.com/chol/chol/internal/twins"
)

func TestFewKernelsMatchTheirTwins(t *testing.T) {
	twins.OnEachPath(t, fewKernelsMatch[float32], fewKernelsMatch[float64])
}

func fewKernelsMatch[T num.Float](t *testing.T) {
	for _, lower := range []bool{false, true} {
		for _, width := range widths(70) {
			for _, saving := range []bool{false, true} {
				name := fmt.Sprint(", width ", width, ", lower ", lower, ", saving ", saving)
				twins.Require(t, "lead"+name, fewLeadCase[T](t, width, lower, saving))
				twins.Require(t, "follow"+name, fewFollowCase[T](width, lower, saving))
			}
		}
	}
}

// testFew returns a block whose diagonal outweighs the rest, and its first vectors as updates.
func testFew[T num.Float](fill func(int) []T, rows, width, updates, count int, lower, saving bool) (p *fewBlock[T], results func() []T) {
	p = &fewBlock[T]{onDiagonal: 1}
	results = testBlock(&p.block, fill, count, tile.RoundUp(rows, tile.Quad), width, lower, saving)
	p.table = fill((1 + 2*count) * tableLine)
	for i := range min(rows, width) {
		*p.At(i, i) += 2
	}
	for a := range count {
		clear(p.x[a*p.xStep:][width:p.xStep])
	}
	p.scratch = newFewScratch[T]()
	beginFew(p.scratch, updates, count)
	return p, results
}

func fewLeadCase[T num.Float](t *testing.T, width int, lower, saving bool) twins.Case[T] {
	return func(fill func(int) []T) []T {
		count, rows := 1+width/3%mostFew, min(width, schedule.BlockRows)
		if width > 40 {
			rows = (1 + width%7) * tile.Quad // a trapezoid's last block
		}
		p, _ := testFew(fill, rows, width, width%(count+1), count, lower, saving)
		*p.At(width%rows, width%rows) *= -1
		before := *p
		before.Data = slices.Clone(p.Data)
		p.fewSolveKernel(rows)
		require.True(t, p.fewGainsKernel(tile.RoundUp(rows, tile.Quad)))
		sum := p.fewSweepKernel(rows, width)

		// Each kernel has its own leavings below the diagonal, and beyond the last row.
		all := slices.Concat(p.Data, []T{p.scratch[fewLeast]}, p.scratch[fewNextMetric:][:quad.Index(0, count)])
		for line := range slices.Chunk(p.table, tableLine) {
			all = append(all, line[:rows]...)
		}
		for a := range count {
			all = append(all, p.x[a*p.xStep:][rows:width]...)
		}
		if saving {
			for i := range rows {
				for j := i; j < width; j++ {
					require.True(t, *before.At(i, j) == p.saved[i&^(tile.Quad-1)*p.savedStep+inQuad[T](i%tile.Quad, j)])
				}
			}
		}
		require.True(t, num.IsFinite(sum))
		return all
	}
}

func fewFollowCase[T num.Float](width int, lower, saving bool) twins.Case[T] {
	return func(fill func(int) []T) []T {
		rows := (1 + width%3) * tile.Quad
		p, results := testFew(fill, rows, width, 0, 1+width/3%mostFew, lower, saving)
		p.scratch, p.onDiagonal = nil, 0
		sum := p.fewSweepKernel(rows, width)
		return append(results(), T(sum))
	}
}

// Each row of P, or pair of rows, fails one test alone. Those before and after are harmless.
var declinedRows = []struct {
	why     string
	updates int
	rows    [][]float64
}{
	{"a pivot grows too much", 1, [][]float64{{4}}},
	{"a pivot falls too far", 0, [][]float64{{0.98}}},
	{"indefinite", 1, [][]float64{{0.1, 1.2}}},
	{"nearly singular by steps", 0, [][]float64{{0.94868}, {0.3}, {0.094868}, {0.03}}},
	{"the trace", 1, [][]float64{{3}, {10}, {30}, {100}, {300}}},
	{"two updates are nearly equal", 2, [][]float64{{2.7, 2.7}}},
	{"the last of three cancels", 3, [][]float64{{0, 2.7, 2.7}}},
	{"not a number", 2, [][]float64{{0, 0, math.NaN()}}},
}

func TestFewGainsDeclineLikeTheirTwins(t *testing.T) {
	twins.OnEachPath(t, fewGainsDecline[float32], fewGainsDecline[float64])
}

func fewGainsDecline[T num.Float](t *testing.T) {
	for _, c := range declinedRows {
		for _, order := range []int{8, 20, schedule.BlockRows} {
			for _, top := range []int{0, 3, order - len(c.rows)} {
				for given := len(c.rows) - 1; given <= len(c.rows); given++ {
					twins.Require(t, c.why, func(fill func(int) []T) []T {
						p, _ := testFew(fill, order, order, c.updates, len(c.rows[0]), false, false)
						clear(p.table)
						for i, row := range c.rows[:given] {
							for a, element := range row {
								p.lineOfP(a)[top+i] = T(element)
							}
						}
						require.Equal(t, given < len(c.rows), p.fewGainsKernel(order), "%s, from row %d of %d", c.why, top, order)
						return nil
					})
				}
			}
		}
	}
}
