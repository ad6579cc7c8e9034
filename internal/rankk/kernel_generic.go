package rankk

import (
	"github.com/chol/chol/internal/quad"
	"github.com/chol/chol/internal/tile"
)

func (p *weighArgs[T]) weighGeneric(columns int) (sum T) {
	for i, place := range p.places {
		dst := p.dst[place.offset:][:columns]
		for j, element := range p.src[i*p.srcStep:][:columns] {
			dst[j] = place.weight * element
			sum += dst[j]
		}
	}
	return sum
}

// reflectGeneric applies four Householder reflections, ordinary or hyperbolic, to
// each column (r, x). With d = Vᵀx less the triangle's share of the e above, a row
// becomes u = r + β·(d − κ·r), and e = u + r. Then x loses V·e, so as in
// Algorithm C it reads the new rows.
func (p *blockArgs[T]) reflectGeneric(t tile.Tile) {
	p.save(t)
	for row := t.Top; row < t.Bottom; row += tile.Quad {
		four := p.quad(row, t.Left)
		four.reflectQuad(t.Right - t.Left)
	}
}

func (p *productArgs[T]) reflectQuad(columns int) {
	var buffer [quad.ProductWidth][tile.Quad]T
	t, kappa := &p.coefficients.Triangle, &p.coefficients.kappa
	for left := 0; left < columns; left += quad.ProductWidth {
		e := buffer[:min(quad.ProductWidth, columns-left)]
		quad.Product(e, p.x[left:], p.v, p.xStep, p.count)
		for j := range e {
			r0, r1, r2, r3 := quad.Column(&p.Matrix, left+j)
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
		}
		for i := range p.count {
			x, v := p.x[i*p.xStep+left:][:len(e)], p.v[i*p.xStep:][:tile.Quad]
			v0, v1, v2, v3 := v[0], v[1], v[2], v[3]
			for j := range x {
				x[j] = x[j] - v0*e[j][0] - v1*e[j][1] - v2*e[j][2] - v3*e[j][3]
			}
		}
	}
}

// givensGeneric rotates the first row of x with each of the four rows in turn. v
// holds the four cosines, and then the sines.
func (p *productArgs[T]) givensGeneric(columns int) {
	for i := range tile.Quad {
		c, s := p.v[i], p.v[tile.Quad+i]
		for j, x := range p.x[:columns] {
			r := p.At(i, j)
			*r, p.x[j] = c**r+s*x, c*x-s**r
		}
	}
}
