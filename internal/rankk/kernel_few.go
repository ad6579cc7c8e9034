package rankk

import (
	"unsafe"

	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/quad"
	"github.com/chol/chol/internal/tile"
)

// The kernels of few.go, and their twins.

// fewBlock is their state. Its x is W.
type fewBlock[T num.Float] struct {
	block[T]
	table []T

	// onDiagonal is 1 if the block starts on the diagonal, and 0 if right of it. Only
	// in the first case is the scratch used.
	onDiagonal int
	scratch    []T
}

var fewSolveKernel, fewGainsKernel, fewSweepKernel, saveAndSweepKernel native.Kernel

func (p *fewBlock[T]) fewSolveKernel(order int) {
	if !native.Enabled() {
		p.fewSolveGeneric(order)
		return
	}
	native.Call(native.Entry[T](&fewSolveKernel), unsafe.Pointer(p), 0, 0, 0, order)
}

func (p *fewBlock[T]) fewGainsKernel(rows int) (ok bool) {
	if !native.Enabled() {
		return p.fewGainsGeneric(rows)
	}
	return native.Call(native.Entry[T](&fewGainsKernel), unsafe.Pointer(p), 0, 0, 0, rows) == 0
}

func (p *fewBlock[T]) fewSweepKernel(rows, columns int) (sum float64) {
	if !native.Enabled() {
		return float64(p.fewSweepGeneric(rows, columns))
	}
	kernel := &fewSweepKernel
	if p.saved != nil {
		kernel = &saveAndSweepKernel
	}
	return native.Call(native.Entry[T](kernel), unsafe.Pointer(p), 0, rows, 0, columns)
}

func (p *fewBlock[T]) lineOfP(a int) []T { return p.table[(1+2*a)*tableLine:][:tableLine] }
func (p *fewBlock[T]) lineOfG(a int) []T { return p.table[(2+2*a)*tableLine:][:tableLine] }

// fewSolveGeneric finds P for a diagonal block, with zeros to the end of its last quad,
// and notes the least diagonal element. It changes neither R nor W.
func (p *fewBlock[T]) fewSolveGeneric(order int) {
	for a := range p.count {
		copy(p.lineOfP(a), p.x[a*p.xStep:][:tile.RoundUp(order, tile.Quad)])
	}
	for k := 0; k < order; k += tile.Quad {
		var r quad.Triangle[T]
		r.Read(&p.Matrix, k, order)
		p.scratch[fewLeast] = min(p.scratch[fewLeast], r[0], r[2], r[5], r[9])
		r[0], r[2], r[5], r[9] = 1/r[0], 1/r[2], 1/r[5], 1/r[9]
		for a := range p.count {
			line := p.lineOfP(a)
			p0, p1, p2, p3 := rowOfP(&r, (*[tile.Quad]T)(line[k:]))
			line[k], line[k+1], line[k+2], line[k+3] = p0, p1, p2, p3
			for j := k + tile.Quad; j < order; j++ {
				line[j] = line[j] - p0**p.At(k, j) - p1**p.At(k+1, j) - p2**p.At(k+2, j) - p3**p.At(k+3, j)
			}
		}
	}
}

// fewGainsGeneric finds γ and g from P, and the M after the block. It reports whether
// every row passes the tests, and that M too. The kernel returns 0 if so.
func (p *fewBlock[T]) fewGainsGeneric(rows int) bool {
	current := metric[T](p.scratch[fewMetric:])
	for i := 0; ; i++ {
		m := current
		taken := factorMetric(&m, p.count)
		var trace, e T
		for a := range p.count {
			if !(p.scratch[fewSigns+a]*m[quad.Index(a, a)]-leastShare*taken[a] >= leastMetric) {
				return false
			}
			trace += current[quad.Index(a, a)]
		}
		if i == rows {
			copy(p.scratch[fewNextMetric:], current[:])
			return trace < mostMetric
		}
		var row, h [mostFew]T
		for a := range p.count {
			row[a] = p.lineOfP(a)[i]
			h[a] = row[a]
			for b := range a {
				h[a] -= m[quad.Index(b, a)] * h[b]
			}
			for b := range a + 1 {
				current[quad.Index(b, a)] += row[a] * row[b]
			}
		}
		for a := range p.count {
			y := h[a]
			h[a] /= m[quad.Index(a, a)]
			e += y * h[a]
		}
		if !(1+e >= 1.0/mostSquare+leastMetric && 1+e <= mostSquare-leastMetric) {
			return false
		}
		c := num.Sqrt(1 + e)
		p.table[i] = e / (1 + c)
		for a := p.count - 1; a >= 0; a-- {
			p.lineOfG(a)[i] = h[a] / c
			for b := range a {
				h[b] -= m[quad.Index(b, a)] * h[a]
			}
		}
	}
}

// fewSweepGeneric changes the first rows and columns of the block, and returns the sum
// of what it wrote. A block on the diagonal must have just been solved.
func (p *fewBlock[T]) fewSweepGeneric(rows, columns int) (sum T) {
	for k := 0; k < rows; k += tile.Quad {
		left := 0
		if p.onDiagonal != 0 {
			left = min(columns, k+tile.Quad)
			sum += p.sweepDiagonal(k, left)
		}
		p.save(tile.Of(k, k+tile.Quad, left, columns))
		for ; left < columns; left += quad.ProductWidth {
			var gains [quad.ProductWidth][tile.Quad]T
			four := p.Matrix
			four.Data = p.Data[p.Index(k, left):]
			sum += p.sweepQuad(&four, k, left, gains[:min(quad.ProductWidth, columns-left)])
		}
	}
	return sum
}

// sweepDiagonal takes the quad's columns from k to right, in a copy that zeros fill out.
func (p *fewBlock[T]) sweepDiagonal(k, right int) (sum T) {
	var data [tile.Quad * tile.Quad]T
	var gains [tile.Quad][tile.Quad]T
	var r quad.Triangle[T]
	square := tile.Matrix[T]{Data: data[:], RowStep: tile.Quad, ColStep: 1}
	for i := k; i < right; i++ {
		p.save(tile.Of(i, i+1, i, right))
	}
	r.Read(&p.Matrix, k, right)
	r.Write(&square, 0, tile.Quad)
	sum = p.sweepQuad(&square, k, k, gains[:])
	r.Read(&square, 0, tile.Quad)
	r.Write(&p.Matrix, k, right)
	return sum
}

// sweepQuad takes one column of the quad for each of gains, which are zero.
func (p *fewBlock[T]) sweepQuad(four *tile.Matrix[T], k, left int, gains [][tile.Quad]T) (sum T) {
	for a := range p.count {
		x, v, g := p.x[a*p.xStep+left:][:len(gains)], [tile.Quad]T(p.lineOfP(a)[k:]), [tile.Quad]T(p.lineOfG(a)[k:])
		for j, w := range x {
			r0, r1, r2, r3 := quad.Column(four, j)
			w0 := w - v[0]**r0
			w1 := w0 - v[1]**r1
			w2 := w1 - v[2]**r2
			w3 := w2 - v[3]**r3
			d := &gains[j]
			x[j], d[0], d[1], d[2], d[3] = w3, d[0]+g[0]*w0, d[1]+g[1]*w1, d[2]+g[2]*w2, d[3]+g[3]*w3
		}
	}
	gamma := [tile.Quad]T(p.table[k:])
	for j := range gains {
		r0, r1, r2, r3 := quad.Column(four, j)
		d := &gains[j]
		*r0, *r1, *r2, *r3 = *r0+(gamma[0]**r0+d[0]), *r1+(gamma[1]**r1+d[1]), *r2+(gamma[2]**r2+d[2]), *r3+(gamma[3]**r3+d[3])
		sum += (*r0 + *r1) + (*r2 + *r3)
	}
	return sum
}
