package qr

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// Transform changes r, the factor of A, into that of M·A·Mᵀ. That matrix is WᵀW for W = R·Mᵀ.
// Every element of R and of M enters some element of W, so a NaN or Inf in either shows there.
func Transform[T num.Float](r *tile.Matrix[T], n int, m []T, ldm, workers int) error {
	j := newJob[T](n, n)
	err := j.transform(r, n, m, ldm, workers)
	tile.Give[T](&jobs, j)
	return err
}

func (j *job[T]) transform(r *tile.Matrix[T], n int, m []T, ldm, workers int) error {
	var result tile.Matrix[T]
	if suits[T](n, n) {
		j.multiply(r, n, m, ldm)
		if j.reduce(n, n) {
			j.triangle(&result)
			deliver(r, &result, n)
			return nil
		}
	}
	j.multiply(r, n, m, ldm) // A reduction that declines has spoiled W.
	j.spare = tile.Resize(j.spare, n*j.step)
	clear(j.spare)
	result.View(j.spare, j.step, false)
	if err := j.changeBy(&result, n, 0, n, 1, workers); err != nil {
		return err
	}
	deliver(r, &result, n)
	return nil
}

// multiply sets w to R·Mᵀ, a strip of columns at a time. A strip is one cache line wide, and
// its columns beyond the last are zero.
func (j *job[T]) multiply(r *tile.Matrix[T], n int, m []T, ldm int) {
	width := lineLength[T]()
	j.spare = tile.Resize(j.spare, n*width)
	var p product[T]
	p.Data, p.RowStep, p.ColStep = r.Data, r.RowStep, r.ColStep
	p.strip, p.step = j.spare, j.step
	for left := 0; left < n; left += width {
		if left+width > n {
			clear(p.strip)
		}
		for column := range min(width, n-left) {
			strip := p.strip[column:]
			for row, element := range m[(left+column)*ldm:][:n] {
				strip[row*width] = element
			}
		}
		p.w = j.w[left:]
		for top := 0; top < n; {
			bottom := top + tile.PerCall(n-top, n-top)
			p.productKernel(top, bottom, n)
			top = bottom
		}
	}
}
