package methods

import (
	"math"
	"math/cmplx"

	"github.com/chol/chol/internal/check"
)

// A form is a kind of argument: its shape, ordinary values for it, and how it follows
// a change of the factor's units.
type form struct {
	// size gives the rows and columns, for a factor of n rows and cols columns.
	size func(n, cols int) (int, int)

	// value gives an element of an input. An output needs none.
	value func(p *problem, at place) complex128

	// unit gives what an element is multiplied by when the factor's units change. If it
	// is nil, the element stays as it is.
	unit func(u *units, i, j int) complex128

	triangle   bool    // Only the triangle on the factor's side counts.
	otherSide  bool    // The triangle is on the other side.
	squared    bool    // It holds products of two columns' sizes, so it has half the range.
	real       bool    // Beside a complex factor it is float64.
	element    element // If set, the type of its elements, whatever the factor's.
	isScalar   bool    // It is one number for each factor.
	setsCount  bool    // Its length is the number of vectors.
	notDefined bool    // Its elements may differ between calls that agree.
}

// units describe the factor S·R·D that stands in for R. D scales the columns, which
// makes A into D·A·D. S gives each row a sign or a phase, which leaves A alone.
type units struct {
	columns []float64    // the diagonal of D
	rows    []complex128 // the diagonal of S
}

func (u *units) column(j int) complex128 { return complex(u.columns[j], 0) }

func oneRow(_, cols int) (int, int) { return 1, cols }
func square(n, cols int) (int, int) { return n, cols }
func single(int, int) (int, int)    { return 1, 1 }

func shortVector(p *problem, at place) complex128 { return p.vector(at.i)[at.j] }

var (
	// vector is in the units of the variables, as the x of an update is. A downdate by it succeeds.
	vector = form{size: oneRow, value: shortVector, unit: func(u *units, _, j int) complex128 { return u.column(j) }}

	// dual is in the inverse units, as a solution A⁻¹b is, or the h of a measurement hᵀx.
	dual = form{size: oneRow, value: shortVector, unit: func(u *units, _, j int) complex128 { return 1 / u.column(j) }}

	// whitened has an element for each row of R, as R⁻ᵀx has. It is shorter than 1.
	whitened = form{
		size:  oneRow,
		value: func(p *problem, at place) complex128 { return p.whitened(at.i)[at.j] },
		unit:  func(u *units, _, j int) complex128 { return u.rows[j] },
	}

	// variances is a diagonal of A.
	variances = form{
		size: oneRow, squared: true, real: true,
		value: func(p *problem, at place) complex128 { return p.gram()[at.j][at.j] },
		unit:  func(u *units, _, j int) complex128 { return u.column(j) * u.column(j) },
	}

	// matrix is a positive definite A, and matrixTriangle is the half of it that Factorize reads.
	matrix = form{
		size: square, squared: true,
		value: func(p *problem, at place) complex128 { return p.next().gram()[at.i][at.j] },
		unit:  func(u *units, i, j int) complex128 { return u.column(i) * u.column(j) },
	}
	matrixTriangle = form{size: square, squared: true, triangle: true, value: matrix.value, unit: matrix.unit}

	// inverse is A⁻¹, as an output.
	inverse = form{size: square, squared: true, unit: func(u *units, i, j int) complex128 { return 1 / matrix.unit(u, i, j) }}

	// transition is a well-conditioned M that maps the variables to themselves.
	transition = form{
		size: square, squared: true,
		value: func(p *problem, at place) complex128 { return p.next().r[at.j][at.i] + p.r[at.i][at.j]/2 },
		unit:  func(u *units, i, j int) complex128 { return u.column(i) / u.column(j) },
	}

	// factor is the triangle of R. As an argument it is for factorArg, in the receiver's
	// layout. transposedFactor is in the other.
	factor = form{
		size: square, triangle: true,
		value: func(p *problem, at place) complex128 { return p.r[at.i][at.j] },
		unit:  func(u *units, i, j int) complex128 { return u.rows[i] * u.column(j) },
	}
	transposedFactor = form{size: square, triangle: true, otherSide: true, value: factor.value, unit: factor.unit}

	// ldl is the storage of an LDL.
	ldl = form{
		size: square, triangle: true, squared: true,
		value: func(p *problem, at place) complex128 {
			if at.i == at.j {
				return p.r[at.i][at.i] * p.r[at.i][at.i]
			}
			return p.r[at.i][at.j] / p.r[at.i][at.i]
		},
		unit: func(u *units, i, j int) complex128 {
			if i == j {
				return u.column(j) * u.column(j)
			}
			return u.column(j) / u.column(i)
		},
	}

	// tail is what a Trapezoid leaves of a vector, as an output.
	tail = form{size: func(n, cols int) (int, int) { return 1, cols - n }, notDefined: true}

	// permutation is a []int with an element for each variable, as an output.
	permutation = form{size: oneRow, element: elementOf[int]()}

	// aNumber, aFloat64 and flag are one result for each factor of a batch.
	aNumber  = form{size: single, isScalar: true}
	aFloat64 = form{size: single, isScalar: true, element: elementOf[float64]()}
	flag     = form{size: single, isScalar: true, element: elementOf[bool]()}
)

// layouts are the two forms of an argument that is a factor.
var layouts = []struct {
	name string
	form form
}{{"in the same layout", factor}, {"in the other layout", transposedFactor}}

// times makes a form of one vector into a set of k, a stride apart. A downdate by all
// of them succeeds.
func (f form) times(k int) form {
	one := f
	f.size = func(n, cols int) (int, int) {
		_, length := one.size(n, cols)
		return k, length
	}
	f.value = func(p *problem, at place) complex128 { return one.value(p, at) * complex(1/math.Sqrt(float64(k)), 0) }
	return f
}

// scalar is a real number without units. The factors of a batch take the values in turn.
func scalar(values ...float64) form {
	return form{size: single, isScalar: true, real: true, value: func(_ *problem, at place) complex128 {
		return complex(values[at.factor%len(values)], 0)
	}}
}

// weights is the alpha of k vectors, which repeats the pattern.
func weights(k int, pattern ...float64) form {
	return form{
		size: func(int, int) (int, int) { return 1, k }, real: true, setsCount: true,
		value: func(_ *problem, at place) complex128 { return complex(pattern[at.j%len(pattern)], 0) },
	}
}

// newColumn is the column of A for a variable that is inserted at the given index.
// That variable has the units of the first.
func newColumn(index func(n int) int) form {
	old := func(n, j int) int {
		if j > index(n) {
			return j - 1
		}
		return j
	}
	return form{
		size: func(n, _ int) (int, int) { return 1, n + 1 }, squared: true,
		value: func(p *problem, at place) complex128 {
			if at.j == index(len(p.r)) {
				return 1
			}
			return p.vector(0)[old(len(p.r), at.j)]
		},
		unit: func(u *units, _, j int) complex128 {
			if j == index(len(u.columns)) {
				return u.column(0) * u.column(0)
			}
			return u.column(0) * u.column(old(len(u.columns), j))
		},
	}
}

// A problem is a well-conditioned factor, from which ordinary arguments are made.
type problem struct {
	key  problemKey
	r, a check.Complex
	z, x check.Complex // x[i] = Rᴴ·z[i]
}

type problemKey struct {
	order, seed int
	complex     bool
}

var problems = map[problemKey]*problem{}

func problemFor(key problemKey) *problem {
	if problems[key] == nil {
		rng := check.Rand(uint64(key.order<<8 + key.seed))
		r := check.RandomFactor(rng, key.order).AsComplex()
		if key.complex {
			r = check.RandomComplexFactor(rng, key.order)
		}
		problems[key] = &problem{key: key, r: r}
	}
	return problems[key]
}

// next returns another problem of the same size.
func (p *problem) next() *problem {
	return problemFor(problemKey{p.key.order, p.key.seed + 1, p.key.complex})
}

func (p *problem) gram() check.Complex {
	if p.a == nil {
		for j := range p.r {
			var column []complex128
			for _, row := range p.r {
				column = append(column, row[j])
			}
			p.a = append(p.a, p.timesAdjoint(column))
		}
		p.a = p.a.Conjugate()
	}
	return p.a
}

// timesAdjoint returns Rᴴz.
func (p *problem) timesAdjoint(z []complex128) []complex128 {
	x := make([]complex128, len(z))
	for i, row := range p.r {
		for j := i; j < len(x) && z[i] != 0; j++ {
			x[j] += cmplx.Conj(row[j]) * z[i]
		}
	}
	return x
}

// whitened returns the ith of a series of random vectors of length 0.6.
func (p *problem) whitened(i int) []complex128 {
	for len(p.z) <= i {
		rng := check.Rand(uint64(len(p.z)<<16 + p.key.order<<8 + p.key.seed + 1))
		z := check.Normal(rng, 1, len(p.r)).AsComplex()
		if p.key.complex {
			z = check.ComplexNormal(rng, 1, len(p.r))
		}
		p.z = append(p.z, z.Scaled(0.6 / check.Norm(z.Real()[0]))[0])
	}
	return p.z[i]
}

func (p *problem) vector(i int) []complex128 {
	for len(p.x) <= i {
		p.x = append(p.x, p.timesAdjoint(p.whitened(len(p.x))))
	}
	return p.x[i]
}
