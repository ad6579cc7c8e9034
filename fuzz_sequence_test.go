package chol_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/check"
	"github.com/chol/chol/internal/fixture"
	"github.com/chol/chol/internal/paths"
)

// A sequence applies different calls to one factor, beside a model. Each call meets the
// factor, the storage and the pooled memory as the others left them.
type sequence[T chol.Float] struct {
	t   *testing.T
	rng *rand.Rand
	f   *fixture.Factor[T]
	model

	name string      // of the step under way
	r    check.Dense // the factor before it
}

type step[T chol.Float] struct {
	name string
	run  func(s *sequence[T], choice int)
}

func steps[T chol.Float]() []step[T] {
	type S = sequence[T]
	return []step[T]{
		{"an update", (*S).update}, {"a downdate", (*S).downdate}, {"RankK", (*S).rankK}, {"Scale", (*S).scale},
		{"Insert", (*S).insert}, {"Delete", (*S).delete}, {"Move", (*S).move}, {"Transform", (*S).transform},
		{"a factorization", (*S).factorize}, {"SetDiagonal", (*S).setDiagonal}, {"a copy", (*S).copy}, {"a solve", (*S).solve},
		{"RankOneWhitened", (*S).whitened}, {"Observe", (*S).observe},
	}
}

const mostSteps = 12

// fuzzSequence takes two bytes for a step: its kind, and a choice within that. Steps take the paths in turn.
func fuzzSequence[T chol.Float](t *testing.T, c fuzzCase, raw []byte) {
	c.flags, c.scale = c.flags&^gradedColumns, c.scale%8 // The model holds squares.
	s := sequence[T]{t: t, rng: check.Rand(c.seed)}
	s.f = fixture.Place[T](fuzzFactor[T](c, s.rng), c.layout())
	s.r = s.f.R()
	s.model = newModel(s.r.Gram())
	if c.has(manyWorkers) {
		defer paths.AsIfLarge()()
		s.f.Workers = 2
	}
	defer paths.Use(chol.Kernel())()
	available, all := paths.Available(), steps[T]()
	for i := range min(len(raw)/2, mostSteps) {
		paths.Use(available[(i+int(c.vectors))%len(available)])
		next := all[int(raw[2*i])%len(all)]
		s.name = next.name
		next.run(&s, int(raw[2*i+1]))
		s.r = s.f.R()
		s.requireHeldBy(t, s.r, check.Eps[T](), s.name)
	}
}

// isFirm reports whether A is so far from singular that rounding cannot change a verdict.
func (s *sequence[T]) isFirm() bool {
	inverse := check.InverseNorm(s.r.Map(func(_, j int, v float64) float64 { return v / s.sizes[j] }))
	return inverse*inverse*float64(len(s.r))*s.slack(check.Eps[T]()) < 0.01
}

// wentAhead judges the verdict of a call that should succeed if the result is definite.
func (s *sequence[T]) wentAhead(err error, definite bool) bool {
	if err != nil && !errors.Is(err, chol.ErrNotPositiveDefinite) || (err == nil) != definite && s.isFirm() {
		s.t.Fatalf("%s on %s at n = %d gave %v", s.name, chol.Kernel(), len(s.r), err)
	}
	if err != nil && !slices.EqualFunc(s.r, s.f.R(), slices.Equal) {
		s.t.Fatalf("%s on %s at n = %d was refused, and changed the factor", s.name, chol.Kernel(), len(s.r))
	}
	return err == nil
}

func (s *sequence[T]) must(err error) {
	if err != nil {
		s.t.Fatalf("%s on %s at n = %d gave %v", s.name, chol.Kernel(), len(s.r), err)
	}
}

// rounded returns x in T, and leaves it with the same values.
func rounded[T chol.Float](x []float64) []T {
	out := check.Convert[T](x)
	for i, v := range out {
		x[i] = float64(v)
	}
	return out
}

// direction returns a random vector of the given length.
func (s *sequence[T]) direction(length float64) []float64 {
	z := check.Normal(s.rng, 1, len(s.r))[0]
	scale := length / math.Sqrt(plainDot(z, z))
	for i := range z {
		z[i] *= scale
	}
	return z
}

// timesL returns Rᵀz.
func (s *sequence[T]) timesL(z []float64) []float64 {
	x := make([]float64, len(z))
	for i, row := range s.r {
		for j := i; j < len(x); j++ {
			x[j] += z[i] * row[j]
		}
	}
	return x
}

// reach is the length of R⁻ᵀx for a downdate: mild, steep or too long.
func (s *sequence[T]) reach(choice int) (reach float64, definite bool) {
	reach = []float64{0.1, 0.7, 0.95, 1.5}[choice%4]
	return reach, reach < 1 || len(s.r) == 0
}

func (s *sequence[T]) update(choice int) {
	x := s.direction(math.Exp2(float64(choice%16 - 8)))
	s.must(s.f.RankOne(0.75, rounded[T](x)))
	s.add(0.75, x)
}

func (s *sequence[T]) downdate(choice int) {
	reach, definite := s.reach(choice)
	x, call := s.timesL(s.direction(reach)), []func([]T) error{s.f.Downdate, s.f.DowndateA}[choice/4%2]
	if s.wentAhead(call(rounded[T](x)), definite) {
		s.add(-1, x)
	}
}

func (s *sequence[T]) whitened(choice int) {
	reach, definite := s.reach(choice)
	z, alpha := s.direction(reach), float64(choice/4%2*4-1)
	err := s.f.RankOneWhitened(T(alpha), rounded[T](z))
	if alpha > 0 || definite {
		s.must(err)
	}
	if s.wentAhead(err, alpha > 0 || definite) {
		s.add(alpha, s.timesL(z))
	}
}

func (s *sequence[T]) observe(choice int) {
	// An axis as h makes z = Rh a column of R, with no rounding. Other h are FuzzCovariance's.
	n, variance := len(s.r), T([]float64{1, 1e-3, 100, 0}[choice%4])
	if n == 0 {
		return
	}
	h, z := make([]T, n), s.r.Column(choice/4%n)
	h[choice/4%n] = 1
	total := plainDot(z, z) + float64(variance)
	if total < 1e-20 {
		return // The gain may be beyond float32.
	}
	_, err := s.f.Observe(h, variance, h)
	s.must(err)
	s.add(-1/total, s.timesL(z))
}

func (s *sequence[T]) rankK(choice int) {
	reach, definite := s.reach(choice)
	k, n := 2+choice/4%10, len(s.r)
	alpha, x := make([]T, k), make([]float64, 0, k*n)
	for i := range alpha {
		// Together the others cannot undo the verdict of the first.
		length := 0.2 / math.Sqrt(float64(k))
		alpha[i] = T(s.rng.IntN(3) - 1)
		if i == 0 {
			alpha[i], length = -1, reach
		}
		x = append(x, s.timesL(s.direction(length))...)
	}
	if choice >= 160 {
		alpha, definite = slices.Repeat([]T{1}, k), true
	}
	if s.wentAhead(s.f.Factor.RankK(alpha, rounded[T](x), n), definite) {
		for i, weight := range alpha {
			s.add(float64(weight), x[i*n:][:n])
		}
	}
}

func (s *sequence[T]) scale(choice int) {
	alpha := T([]float64{0.99995, 0.3, 1, 7, 0}[choice%5])
	s.must(s.f.Scale(alpha))
	s.model.transform(check.Identity(len(s.r)).Scaled(math.Sqrt(float64(alpha))))
}

func countTo(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

func moved[E any](list []E, from, to int) []E {
	element := list[from]
	return slices.Insert(slices.Delete(slices.Clone(list), from, from+1), to, element)
}

// insert adds a variable of variance 1, of which the others explain reach².
func (s *sequence[T]) insert(choice int) {
	reach, definite := s.reach(choice)
	n := len(s.r)
	column, at := append(s.timesL(s.direction(reach)), 1), choice/4%(n+1)
	if s.wentAhead(s.f.Insert(at, moved(rounded[T](column), n, at)), definite) {
		s.extend(column)
		s.choose(moved(countTo(n+1), n, at))
	}
}

func (s *sequence[T]) delete(choice int) {
	if n := len(s.r); n > 0 {
		s.must(s.f.Delete(choice % n))
		s.choose(moved(countTo(n), choice%n, n-1)[:n-1])
	}
}

func (s *sequence[T]) move(choice int) {
	if n := len(s.r); n > 0 {
		from, to := choice%n, s.rng.IntN(n)
		s.must(s.f.Move(from, to))
		s.choose(moved(countTo(n), from, to))
	}
}

// transform is by a matrix near the identity, or by one that wipes a variable out.
func (s *sequence[T]) transform(choice int) {
	n := len(s.r)
	m := check.Rounded[T](check.Identity(n).Map(func(i, _ int, v float64) float64 {
		if i == choice-200 {
			return 0
		}
		return v + (s.rng.Float64()-0.5)/float64(n)
	}))
	s.must(s.f.Transform(check.Convert[T](slices.Concat(m...)), n))
	s.model.transform(m)
}

// factorize takes A out of the factor, and makes the factor anew.
func (s *sequence[T]) factorize(choice int) {
	n := len(s.r)
	a := make([]T, n*n)
	s.must(s.f.Gram(a, n))
	s.steps += 2
	switch choice % 3 {
	case 0:
		s.wentAhead(s.f.Factorize(a, n), true)
	case 1:
		shift, err := s.f.FactorizeShifted(a, n, 0, 1e30)
		s.must(err)
		for _, unit := range check.Identity(n) {
			s.add(float64(shift), unit)
		}
		s.steps -= n - 1
	case 2:
		// It drops what is left of a variable below tol, which is no rounding error unless A is firm.
		if s.isFirm() {
			order := make([]int, n)
			_, err := s.f.FactorizeSemidefinite(a, n, -1, order)
			s.must(err)
			s.choose(order)
		}
	}
}

func (s *sequence[T]) setDiagonal(choice int) {
	d := make([]float64, len(s.r))
	for i := range d {
		d[i] = float64((choice + i*(choice/8)) % 8)
	}
	s.must(s.f.SetDiagonal(rounded[T](d)))
	s.model = newModel(check.Identity(len(d)).Map(func(i, _ int, v float64) float64 { return v * d[i] }))
}

// copy goes on with a clone, or with a copy in another layout.
func (s *sequence[T]) copy(choice int) {
	other := fixture.Place[T](check.Zeros(s.f.N, s.f.N), fixture.Layout{Lower: choice%2 == 0, Pad: choice / 2 % 4})
	s.must(other.CopyFrom(s.f.Clone()))
	s.f = other
}

func (s *sequence[T]) solve(choice int) {
	z := s.direction(1)
	b := rounded[T](s.timesL(z))
	x := slices.Clone(b)
	call := []func([]T) error{s.f.Forward, func(x []T) error { return s.f.ForwardK(1, x, len(x)) }}[choice%2]
	// Where rounding has left tiny pivots, the solution may overflow.
	if err := call(x); !errors.Is(err, chol.ErrNotFinite) && s.wentAhead(err, true) && s.isFirm() {
		requireProduct(s.t, "Forward", s.r.Transposed(), x, b)
	}
}

func sequenceTarget(raw []byte) target {
	return target{
		func(t *testing.T, c fuzzCase) { fuzzSequence[float32](t, c, raw) },
		func(t *testing.T, c fuzzCase) { fuzzSequence[float64](t, c, raw) },
	}
}

func randomSteps(rng *rand.Rand) []byte {
	raw := make([]byte, 2*mostSteps)
	for i := range raw {
		raw[i] = byte(rng.Uint32())
	}
	return raw
}

func FuzzSequence(f *testing.F) { fuzzWithBytes(f, sequenceTarget, randomSteps) }
