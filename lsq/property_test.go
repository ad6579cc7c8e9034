package lsq

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
)

var storyCount = flag.Int("stories", 240, "the number of seeds that TestNilMeansThreeDigits tries")

// A story is a generated stream of rows, and the way in which a fit is to take them.
type story struct {
	rng     *rand.Rand
	options Options
	inputs  int
	steps   int
	size    int  // the most rows that stay, or 0 for all
	window  bool // whether a Window keeps to the size, or Remove does
	undo    bool // whether Remove takes each spike out again, a few rows later

	columns []func(step int) float64
	beta    []float64
	noise   float64
	rare    bool    // whether y is mostly zero
	spikes  float64 // the share of rows that are spikes
	uneven  bool    // whether the weights vary
}

// powerOfTen draws from [10^least, 10^most), evenly in the exponent.
func powerOfTen(rng *rand.Rand, least, most float64) float64 {
	return math.Pow(10, least+(most-least)*rng.Float64())
}

func newStory(seed int) *story {
	rng := rand.New(rand.NewPCG(uint64(seed), 18))
	oneIn := func(n int) bool { return rng.IntN(n) == 0 }
	s := &story{rng: rng, inputs: 1 + rng.IntN(4), steps: 100 + rng.IntN(400)}
	s.options.Intercept = oneIn(3)
	if oneIn(3) {
		s.options.Ridge = powerOfTen(rng, -12, 2)
	}
	if oneIn(2) {
		s.options.Decay = 1 - powerOfTen(rng, -2, -0.4)
	}
	switch rng.IntN(4) {
	case 0:
		s.undo = true
	case 1:
		s.size = s.inputs + 2 + rng.IntN(30)
	case 2:
		s.size, s.window = s.inputs+2+rng.IntN(200), true
	}
	if s.undo || oneIn(3) {
		s.spikes = 0.02
	}
	if !oneIn(5) {
		s.noise = powerOfTen(rng, -6, 1)
	}
	s.rare, s.uneven = oneIn(10), oneIn(3)
	for k := range s.inputs {
		s.columns = append(s.columns, s.newColumn(k == 0 && !s.options.Intercept && oneIn(2)))
		s.beta = append(s.beta, rng.NormFloat64())
	}
	return s
}

func (s *story) newColumn(ones bool) func(int) float64 {
	rng := s.rng
	level, from := powerOfTen(rng, 0, 11), 10+rng.IntN(60)
	after := func(before, after func() float64) func(int) float64 {
		return func(step int) float64 {
			if step < from {
				return before()
			}
			return after()
		}
	}
	constant := func(v float64) func() float64 { return func() float64 { return v } }
	about := func(v float64) func() float64 { return func() float64 { return v + rng.NormFloat64() } }
	if ones {
		return after(constant(1), constant(1))
	}
	kinds := []func(int) float64{
		after(about(0), about(0)),
		after(about(level), about(level)),
		func(step int) float64 { return level + float64(step) }, // a trend
		func(step int) float64 { return float64(step) / 7 },
		after(about(3), constant(0)), // rests
		after(about(3), constant(0.3)),
		after(constant(0), constant(1)), // level shifts
		after(about(0), about(level)),
		after(about(level), about(0)),
	}
	return kinds[rng.IntN(len(kinds))]
}

func (s *story) row(step int) (row weighted, spike bool) {
	rng := s.rng
	row.weight, row.y = 1, s.noise*rng.NormFloat64()
	for k, column := range s.columns {
		row.x = append(row.x, column(step))
		row.y += s.beta[k] * row.x[k]
	}
	if s.rare {
		row.y = float64(rng.IntN(30) / 29)
	}
	if s.uneven {
		row.weight = math.Exp(2 * rng.NormFloat64())
	}
	if rng.Float64() >= s.spikes {
		return row, false
	}
	size := powerOfTen(rng, 1, 16)
	switch rng.IntN(4) {
	case 0:
		row.observation = row.times(size)
	case 1:
		row.y += size
	case 2:
		row.x[rng.IntN(s.inputs)] += size
	case 3:
		row.weight *= size
	}
	return row, true
}

// A bareFactor takes the same rows as a fit, with no checks and no second record. It shows
// which answers float64 can give.
type bareFactor struct {
	*chol.Factor[float64]
	broken bool // by a downdate that failed
}

func (b *bareFactor) change(o observation, weight float64) {
	b.broken = b.broken || b.RankOne(weight, append(slices.Clone(o.x), o.y)) != nil
}

// withRidge returns a copy that has the ridge too, or nil if there is none.
func (b *bareFactor) withRidge(o Options) *chol.Factor[float64] {
	f := b.Clone()
	for k := range b.N - 1 {
		unit := make([]float64, b.N)
		unit[k] = 1
		if b.broken || (k > 0 || !o.Intercept) && f.RankOne(o.Ridge, unit) != nil {
			return nil
		}
	}
	return f
}

// coefficients returns nil if there are none.
func (b *bareFactor) coefficients(o Options) []float64 {
	f, beta := b.withRidge(o), make([]float64, b.N-1)
	if f == nil {
		return nil
	}
	for k := range beta {
		beta[k] = f.R(k, len(beta))
	}
	f.N--
	if f.Backward(beta) != nil {
		return nil
	}
	return beta
}

// hasSpreads reports whether the length of y and the diagonal of (XᵀX)⁻¹ have six digits.
func (b *bareFactor) hasSpreads(o Options, m yardstick) bool {
	f, p := b.withRidge(o), b.N-1
	right := func(got, want float64) bool { return math.Abs(got-want) <= 1e-6*want }
	if f == nil || !right(stridedNorm(f.Data[p:p*f.Stride+p+1], f.Stride), m.lengths[p]) {
		return false
	}
	f.N--
	inverse := make([]float64, p*p)
	ok := f.Inverse(inverse, p) == nil
	for k, spread := range m.spreads {
		ok = ok && right(math.Sqrt(inverse[k*p+k]), spread)
	}
	return ok
}

// A telling is a story under way: the fit, a bare factor, and the rows that they hold.
type telling struct {
	*story
	fit  fitter
	bare bareFactor
	held []heldRow
	step int
}

type heldRow struct {
	weighted
	step    int
	present float64 // the weight as a caller tracks it, rounded at each step
	spike   bool
}

func (s *story) tell() *telling {
	g := &telling{story: s, fit: s.options.New(s.inputs)}
	if s.window {
		g.fit = s.options.NewWindow(s.inputs, s.size)
	}
	g.bare.Factor = chol.New[float64](len(g.full(observation{x: s.beta}).x) + 1)
	return g
}

// full adds the column of ones for an intercept.
func (g *telling) full(o observation) observation {
	return observation{(&trial{options: g.options}).withOne(o.x), o.y}
}

func (g *telling) decay() float64 { return (&trial{options: g.options}).decay() }

// exactOf returns the sums of the rows, in enough bits for the lightest.
func (g *telling) exactOf(rows []heldRow) *exact {
	e := newExact(g.bare.N-1, 400+uint(-float64(g.steps)*math.Log2(g.decay())))
	step := 0
	for _, row := range rows {
		for ; step < row.step; step++ {
			e.forget(g.decay())
		}
		e.add(g.full(row.observation), row.weight)
	}
	for ; step < g.step; step++ {
		e.forget(g.decay())
	}
	return e
}

// A yardstick holds the exact answer, and measures errors as the documentation defines them.
type yardstick struct {
	beta, lengths []float64 // with −1 and the length of y at the end
	centred       []float64 // with an intercept, the lengths about the mean, and 0 for the ones
	spreads       []float64 // the square roots of the diagonal of (XᵀX)⁻¹
	condition     float64   // +Inf if the exact columns are collinear
}

func (g *telling) yardstickOf(rows []heldRow) (m yardstick) {
	e := g.exactOf(rows)
	p, first := g.bare.N-1, g.bare.N-1-g.inputs
	swept, aliased := e.sweep(g.options.Ridge, first)
	for k := range p + 1 {
		squares, beta := e.number(0).Set(e.gram[k][k]), -1.0
		if k < p {
			beta = rounded(swept[k][p])
			if k >= first {
				squares.Add(squares, e.number(g.options.Ridge))
			}
			m.spreads = append(m.spreads, squareRoot(swept[k][k]))
			m.condition = math.Hypot(m.condition, squareRoot(e.product(squares, swept[k][k])))
		}
		m.beta, m.lengths = append(m.beta, beta), append(m.lengths, squareRoot(squares))
		if first == 1 {
			ofMean := e.number(0).Quo(e.product(e.gram[0][k], e.gram[0][k]), e.gram[0][0])
			m.centred = append(m.centred, squareRoot(squares.Sub(squares, ofMean)))
		}
	}
	if slices.Contains(aliased, true) {
		m.condition = math.Inf(1)
	}
	return m
}

// errorOf holds the slopes of a fit with an intercept to the centred lengths as well, against
// which a large mean cannot hide their errors.
func (m yardstick) errorOf(beta []float64) float64 {
	if beta == nil || math.IsInf(m.condition, 1) {
		return math.Inf(1)
	}
	relative := func(lengths []float64) float64 {
		distance, size := 0.0, max(lengths[len(beta)], halfDigits*m.lengths[len(beta)])
		for k, v := range beta {
			distance = math.Hypot(distance, (v-m.beta[k])*lengths[k])
			size = math.Hypot(size, m.beta[k]*lengths[k])
		}
		return ratio(distance, size)
	}
	if m.centred == nil {
		return relative(m.lengths)
	}
	return max(relative(m.lengths), relative(m.centred))
}

// excuses reports whether a refusal is in order, given what a bare factor answers. Columns
// that are collinear to within some hundred roundings of their values may always be refused.
func (m yardstick) excuses(bare []float64) bool { return m.errorOf(bare) > 1e-6 || m.condition > 1e13 }

// A score counts what a test saw, so that it cannot pass by seeing nothing.
type score struct {
	answers, beyondBare, refusals, refusedRemovals int
	worst                                          float64
}

func (g *telling) String() string {
	return fmt.Sprintf("%T %+v, size %d, step %d", g.fit, g.options, g.size, g.step)
}

func (g *telling) check(t *testing.T, score *score) {
	m, bare := g.yardstickOf(g.held), g.bare.coefficients(g.options)
	beta := make([]float64, g.bare.N-1)
	if err := g.fit.Coefficients(beta); err != nil {
		require.ErrorIs(t, err, ErrRankDeficient, g)
		require.True(t, m.excuses(bare), "%v: %v, with κ = %.1e", g, err, m.condition)
		score.refusals++
		return
	}
	require.LessOrEqual(t, m.errorOf(beta), 1e-3, "%v: %g for %g", g, beta, m.beta)
	score.answers++
	score.worst = max(score.worst, m.errorOf(beta))
	if m.errorOf(bare) > 1e-3 {
		score.beyondBare++
	}
}

// remove takes out held row i, and reports whether the fit agreed.
func (g *telling) remove(t *testing.T, i int, score *score) bool {
	row := g.held[i]
	g.held = slices.Delete(g.held, i, i+1)
	g.bare.change(g.full(row.observation), -row.present)
	r, ok := g.fit.(*Regression)
	if !ok {
		return true
	}
	before := savedForm(t, r)
	err := r.RemoveWeighted(row.x, row.y, row.present)
	if err == nil {
		return true
	}
	require.ErrorIs(t, err, ErrCancellation, g)
	require.Equal(t, before, savedForm(t, r), g)
	score.refusedRemovals++
	// Remove answers for the covariance and the residual sum of squares too, so it is not
	// enough that the bare factor's coefficients are right.
	m := g.yardstickOf(g.held)
	excused := m.excuses(g.bare.coefficients(g.options)) || !g.bare.hasSpreads(g.options, m)
	require.True(t, excused, "%v: %v, with κ = %.1e", g, err, m.condition)
	return false
}

// advance takes the next row, and reports whether the story can go on.
func (g *telling) advance(t *testing.T, score *score) bool {
	row, spike := g.row(g.step)
	require.NoError(t, pushTo(g.fit, row), g)
	require.NoError(t, g.bare.Scale(g.decay()))
	g.bare.change(g.full(row.observation), row.weight)
	for i := range g.held {
		g.held[i].present *= g.decay()
	}
	g.held = append(g.held, heldRow{row, g.step, row.weight, spike})

	leaving := -1
	if g.size > 0 && len(g.held) > g.size {
		leaving = 0
	} else if g.undo && g.step > 10 && g.rng.IntN(3) == 0 {
		leaving = slices.IndexFunc(g.held, func(row heldRow) bool { return row.spike })
	}
	lostSpike := leaving >= 0 && g.held[leaving].spike
	if leaving >= 0 && !g.remove(t, leaving, score) {
		return false
	}
	if lostSpike || g.rng.IntN(g.steps) < 4 {
		g.check(t, score)
	}
	g.step++
	return g.step < g.steps
}

// Every answer has three digits, and there is an answer wherever a bare factor has six.
func TestNilMeansThreeDigits(t *testing.T) {
	count := *storyCount
	if testing.Short() {
		count /= 6
	}
	var score score
	told := 0
	for seed := range count {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			told++
			g := newStory(seed).tell()
			for g.advance(t, &score) {
			}
		})
	}
	t.Logf("%+v", score)
	require.GreaterOrEqual(t, score.beyondBare, told/4)
	require.GreaterOrEqual(t, score.refusals+score.refusedRemovals, told/10)
}
