package cchol

import (
	"github.com/chol/chol"
	"github.com/chol/chol/internal/fault"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// Factorize sets f to the Cholesky factor of the N×N Hermitian matrix whose element
// (i, j) is a[i*lda+j]. It reads only the triangle of a that matches f's, and ignores
// the imaginary parts of the diagonal.
//
// a may be f.Data. With lda equal to Stride the factorization is then in place, and
// [chol.ErrNotPositiveDefinite] leaves the triangle overwritten. Otherwise an error
// changes nothing, at the cost of one pooled copy of the triangle.
func (f *Factor[T]) Factorize(a []T, lda int) error {
	if err := f.checkShape(); err != nil {
		return err
	}
	if err := fault.CheckMatrix("a", "lda", len(a), f.N, f.N, lda); err != nil || f.N == 0 {
		return err
	}
	if isSingle[T]() {
		return factorize[float32](f, a, lda)
	}
	return factorize[float64](f, a, lda)
}

func factorize[F num.Float, T Complex](f *Factor[T], a []T, lda int) error {
	ws := newWorkspace[F](f)
	defer ws.release()
	var input matrix[F]
	input.view(recast[number[F]](a), f.N, lda, f.Lower)
	if !input.isFiniteHermitian(recast[F](resize(&ws.rows, f.N))) {
		return chol.ErrNotFinite
	}
	if &a[0] == &f.Data[0] && lda == f.Stride {
		return ws.border()
	}
	// a may overlap f in any way, so all of it is read before f is written.
	saved := ws.packed()
	input.save(saved)
	ws.exchange(saved)
	err := ws.border()
	if err != nil {
		ws.exchange(saved)
	}
	return err
}

// isFiniteHermitian is isFinite without the imaginary parts of the diagonal. It
// overwrites scratch, which holds a row.
func (m *matrix[F]) isFiniteHermitian(scratch []F) bool {
	for i := range m.n {
		row := recast[F](m.storedRow(i))
		beside := row[2:]
		if m.isLower() {
			beside = row[:len(row)-2]
		}
		if !num.IsFinite(m.at(i, i).re) || !tile.ScaleInto(scratch, beside, 1) {
			return false
		}
	}
	return true
}

// border factorizes in place. Each column of R is a forward solve with the columns
// before it, whose t ends as the square of the pivot. A group of them shares one pass.
func (ws *workspace[F]) border() error {
	for first := 0; first < ws.n; first += groupSize {
		end := min(first+groupSize, ws.n)
		for j := first; j < end; j++ {
			v := ws.begin(j-first, -1, 0, ws.at(j, j).re)
			for i := range j {
				v.v[i] = *ws.at(i, j)
				v.v[i].im = -v.v[i].im
			}
		}
		ws.run((*solveWave[F])(ws), 0, first)
		for j := first; j < end; j++ {
			v := &ws.vectors[j-first]
			v.sweep(&solveKernel, tile.Of(0, j, first, j))
			if !(v.t[j] > 0) {
				return chol.ErrNotPositiveDefinite
			}
			for i := range j {
				*ws.at(i, j) = number[F]{v.pRe[i], 0 - v.pIm[i]}
			}
			*ws.at(j, j) = number[F]{re: num.Sqrt(v.t[j])}
		}
	}
	return nil
}
