package rankk

import (
	"github.com/chol/chol/internal/num"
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

// reflectGeneric applies each quad's record to each column (r, x), as reflect.go describes.
func (r *reflections[T]) reflectGeneric(t tile.Tile, inTurn bool) {
	r.save(t)
	var buffer [quad.ProductWidth][tile.Quad]T
	for row := t.Top; row < t.Bottom; row += tile.Quad {
		record := r.record(row)
		for left := t.Left; left < t.Right; left += quad.ProductWidth {
			d := buffer[:min(quad.ProductWidth, t.Right-left)]
			four := r.Matrix
			four.Data = r.Data[r.Index(row, left):]
			if inTurn {
				r.gather(d, left, record[recordHead+tile.Quad:])
				changeRowsInTurn(&four, d, (*[recordHead]T)(record))
			} else {
				r.gather(d, left, record[recordHead:])
				changeRows(&four, d, (*quad.Triangle[T])(record))
			}
			r.scatter(d, left, record[recordHead+tile.Quad:])
		}
	}
}

// gather sets d to Gᵀx, or Vᵀx, for one column from left for each of its elements.
func (r *reflections[T]) gather(d [][tile.Quad]T, left int, g []T) {
	clear(d)
	for i := range r.count {
		x, row := r.x[i*r.xStep+left:][:len(d)], g[i*recordVector:][:tile.Quad]
		g0, g1, g2, g3 := row[0], row[1], row[2], row[3]
		for j, xj := range x {
			dj := &d[j]
			dj[0], dj[1], dj[2], dj[3] = dj[0]+g0*xj, dj[1]+g1*xj, dj[2]+g2*xj, dj[3]+g3*xj
		}
	}
}

// scatter takes V·e from the same columns of x.
func (r *reflections[T]) scatter(e [][tile.Quad]T, left int, v []T) {
	for i := range r.count {
		x, row := r.x[i*r.xStep+left:][:len(e)], v[i*recordVector:][:tile.Quad]
		v0, v1, v2, v3 := row[0], row[1], row[2], row[3]
		for j := range x {
			x[j] = x[j] - v0*e[j][0] - v1*e[j][1] - v2*e[j][2] - v3*e[j][3]
		}
	}
}

// changeRows turns each column r of the quad into u = r + (d − Tᵀr), and d into e = u + r.
func changeRows[T num.Float](four *tile.Matrix[T], columns [][tile.Quad]T, t *quad.Triangle[T]) {
	for j := range columns {
		r0, r1, r2, r3 := quad.Column(four, j)
		d := &columns[j]
		u0 := *r0 + (d[0] - t[0]**r0)
		u1 := *r1 + (d[1] - t[1]**r0 - t[2]**r1)
		u2 := *r2 + (d[2] - t[3]**r0 - t[4]**r1 - t[5]**r2)
		u3 := *r3 + (d[3] - t[6]**r0 - t[7]**r1 - t[8]**r2 - t[9]**r3)
		d[0], d[1], d[2], d[3] = u0+*r0, u1+*r1, u2+*r2, u3+*r3
		*r0, *r1, *r2, *r3 = u0, u1, u2, u3
	}
}

// changeRowsInTurn is changeRows for the head of a record from in_turn.go.
func changeRowsInTurn[T num.Float](four *tile.Matrix[T], columns [][tile.Quad]T, t *[recordHead]T) {
	kappa := t[recordKappa:]
	for j := range columns {
		r0, r1, r2, r3 := quad.Column(four, j)
		d := &columns[j]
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
}

// givensGeneric rotates x with each of the four rows in turn.
func (p *givensArgs[T]) givensGeneric(columns int) {
	for i := range tile.Quad {
		c, s := p.rotations[i], p.rotations[tile.Quad+i]
		for j, x := range p.x[:columns] {
			r := p.At(i, j)
			*r, p.x[j] = c**r+s*x, c*x-s**r
		}
	}
}
