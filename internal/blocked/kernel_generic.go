package blocked

import (
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// solved returns the row of P for the row y of Y.
func (p *panel[T]) solved(y *[tile.Quad]T) (a, b, c, d T) {
	a, b, c, d = p.diagonal.substitute(y[0], y[1], y[2], y[3])
	return a + p.flush - p.flush, b + p.flush - p.flush, c + p.flush - p.flush, d + p.flush - p.flush
}

func (p *panel[T]) row(i int) *[tile.Quad]T { return (*[tile.Quad]T)(p.Data[i*p.ColStep:]) }

// gramGeneric sets gram to PᵀP.
func (p *panel[T]) gramGeneric(count int) {
	var g packed[T]
	for i := range count {
		a, b, c, d := p.solved(p.row(i))
		g[0] += a * a
		g[1], g[2] = g[1]+a*b, g[2]+b*b
		g[3], g[4], g[5] = g[3]+a*c, g[4]+b*c, g[5]+c*c
		g[6], g[7], g[8], g[9] = g[6]+a*d, g[7]+b*d, g[8]+c*d, g[9]+d*d
	}
	p.gram = g
}

// multipliersGeneric overwrites Y with V.
func (p *panel[T]) multipliersGeneric(count int) {
	for i := range count {
		y := p.row(i)
		y[0], y[1], y[2], y[3] = p.shifted.substitute(p.solved(y))
	}
}

// genericWidth is the number of columns whose products the Go kernels hold at once.
const genericWidth = 32

// product sets d to Vᵀx for len(d) columns, starting at left.
func (b *productArgs[T]) product(d [][tile.Quad]T, left int) {
	clear(d)
	for i := range b.count {
		x, v := b.x[i*b.xStep+left:][:len(d)], b.v[i*b.xStep:][:tile.Quad]
		v0, v1, v2, v3 := v[0], v[1], v[2], v[3]
		for j, xj := range x {
			dj := &d[j]
			dj[0], dj[1], dj[2], dj[3] = dj[0]+v0*xj, dj[1]+v1*xj, dj[2]+v2*xj, dj[3]+v3*xj
		}
	}
}

func columnOf[T num.Float](m *tile.Matrix[T], j int) (r0, r1, r2, r3 *T) {
	return m.At(0, j), m.At(1, j), m.At(2, j), m.At(3, j)
}

// reflectGeneric applies four Householder reflections, ordinary or hyperbolic, to
// each column (r, x). With d = Vᵀx less the triangle's share of the e above, a row
// becomes u = r + β·(d − κ·r), and e = u + r. Then x loses V·e, so as in
// Algorithm C it reads the new rows.
func (b *productArgs[T]) reflectGeneric(columns int) float64 {
	var sum T
	var buffer [genericWidth][tile.Quad]T
	t, kappa := &b.coefficients.packed, &b.coefficients.kappa
	for left := 0; left < columns; left += genericWidth {
		e := buffer[:min(genericWidth, columns-left)]
		b.product(e, left)
		for j := range e {
			r0, r1, r2, r3 := columnOf(&b.Matrix, left+j)
			d := &e[j]
			u0 := *r0 + t[0]*(d[0]-kappa[0]**r0)
			e0 := u0 + *r0
			u1 := *r1 + t[2]*(d[1]-kappa[1]**r1-t[1]*e0)
			e1 := u1 + *r1
			u2 := *r2 + t[5]*(d[2]-kappa[2]**r2-t[3]*e0-t[4]*e1)
			e2 := u2 + *r2
			u3 := *r3 + t[9]*(d[3]-kappa[3]**r3-t[6]*e0-t[7]*e1-t[8]*e2)
			d[0], d[1], d[2], d[3] = e0, e1, e2, u3+*r3
			*r0, *r1, *r2, *r3 = u0, u1, u2, u3
			sum += (*r0 + *r1) + (*r2 + *r3)
		}
		for i := range b.count {
			x, v := b.x[i*b.xStep+left:][:len(e)], b.v[i*b.xStep:][:tile.Quad]
			v0, v1, v2, v3 := v[0], v[1], v[2], v[3]
			for j := range x {
				x[j] = x[j] - v0*e[j][0] - v1*e[j][1] - v2*e[j][2] - v3*e[j][3]
			}
		}
	}
	return float64(sum)
}

// givensGeneric rotates the first row of x with each of the four rows in turn. v
// holds the four cosines, and then the sines.
func (b *productArgs[T]) givensGeneric(columns int) {
	for i := range tile.Quad {
		c, s := b.v[i], b.v[tile.Quad+i]
		for j, x := range b.x[:columns] {
			r := b.At(i, j)
			*r, b.x[j] = c**r+s*x, c*x-s**r
		}
	}
}

// eliminateGeneric substitutes r − Vᵀx in each column, and stores the result
// both in R and in the four rows that follow x.
func (b *productArgs[T]) eliminateGeneric(columns int) {
	var buffer [genericWidth][tile.Quad]T
	appended := tile.Matrix[T]{Data: b.x[b.count*b.xStep:], RowStep: b.xStep, ColStep: 1}
	for left := 0; left < columns; left += genericWidth {
		products := buffer[:min(genericWidth, columns-left)]
		b.product(products, left)
		for j, d := range products {
			r0, r1, r2, r3 := columnOf(&b.Matrix, left+j)
			*r0, *r1, *r2, *r3 = b.coefficients.substitute(*r0-d[0], *r1-d[1], *r2-d[2], *r3-d[3])
			x0, x1, x2, x3 := columnOf(&appended, left+j)
			*x0, *x1, *x2, *x3 = *r0, *r1, *r2, *r3
		}
	}
}
