package methods

import (
	"fmt"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/fixture"
)

func init() {
	cholRows[float32]()
	cholRows[float64]()
}

func cholRows[T chol.Float]() {
	changeRows[T]()
	factorizeRows[T]()
	variableRows[T]()
	readingRows[T]()
	plainRows[T]()
	otherTypeRows[T]()
}

// A mixture is the weights of a RankK. Each of these takes a route of its own.
type mixture struct {
	name    string
	traits  traits
	k       int
	pattern []float64
}

var mixtures = []mixture{
	{"one down", downdates, 1, []float64{-0.5}},
	{"two up", changes, 2, []float64{1, 0.5}},
	{"a slide", changes | mayRefuse | mayNeedInverse, 2, []float64{1, -1}},
	{"three down", downdates, 4, []float64{-1, -0.5, 0, -1}},
	{"many up", changes, 9, []float64{2, 1}},
	{"many mixed", changes | mayRefuse | mayNeedInverse, 18, []float64{1, -1, 0, -0.5, -1}},
}

func (m mixture) args() args {
	return args{in("alpha", weights(m.k, m.pattern...)), in("x", vector.times(m.k))}
}

// The two signs of a rank-one change.
var signs = []mixture{{"up", changes, 1, []float64{0.75}}, {"down", downdates, 1, []float64{-0.75}}}

func changeRows[T chol.Float]() {
	type F = chol.Factor[T]
	byVector := func(name string, traits traits, method func(*F, []T) error) {
		factorRow(name, traits, args{in("x", vector)}, func(f *F, a call[T]) error { return method(f, a.slice("x")) })
	}
	byVector("Update", changes, (*F).Update)
	byVector("Downdate", downdates, (*F).Downdate)
	byVector("DowndateA", downdates, (*F).DowndateA)
	byVector("DowndateB", downdates, (*F).DowndateB)
	byVector("DowndateC", downdates|undoesToRounding, (*F).DowndateC)
	for _, m := range signs {
		factorRow("RankOne "+m.name, m.traits, args{in("alpha", scalar(m.pattern...)), in("x", vector)},
			func(f *F, a call[T]) error { return f.RankOne(a.scalar("alpha"), a.slice("x")) })
	}
	for _, m := range mixtures {
		factorRow("RankK "+m.name, m.traits, m.args(),
			func(f *F, a call[T]) error { return f.RankK(a.slice("alpha"), a.slice("x"), a.stride("x")) })
	}
	factorRow("Scale", changes|keepsSigns, args{in("alpha", scalar(1.7))},
		func(f *F, a call[T]) error { return f.Scale(a.scalar("alpha")) })
	for _, m := range signs {
		factorRow("RankOneWhitened "+m.name, m.traits&^needsInverse, args{in("alpha", scalar(m.pattern...)), in("z", whitened)},
			func(f *F, a call[T]) error { return f.RankOneWhitened(a.scalar("alpha"), a.slice("z")) })
	}
	for name, variance := range map[string]float64{"Observe": 0.5, "Observe precisely": 1e-5} {
		factorRow(name, changes, args{in("h", dual), in("variance", scalar(variance)), out("gain", vector).orNil().orIn("h")},
			func(f *F, a call[T]) error {
				return a.result(f.Observe(a.slice("h"), a.scalar("variance"), a.slice("gain")))
			})
	}
	factorRow("Transform", changes|keepsOnAnyError, args{in("m", transition)},
		func(f *F, a call[T]) error { return f.Transform(a.slice("m"), a.stride("m")) })
}

func factorizeRows[T chol.Float]() {
	type F = chol.Factor[T]
	factorRow("FactorizeShifted", overwrites|mayRefuse, args{in("a", matrixTriangle), in("least", scalar(0)), in("most", scalar(1))},
		func(f *F, a call[T]) error {
			return a.result(f.FactorizeShifted(a.slice("a"), a.stride("a"), a.scalar("least"), a.scalar("most")))
		})
	semidefinite := args{in("a", matrixTriangle), in("tol", scalar(-1))}
	factorRow("FactorizeSemidefinite", overwrites|mayRefuse, semidefinite, func(f *F, a call[T]) error {
		return a.intResult(f.FactorizeSemidefinite(a.slice("a"), a.stride("a"), a.scalar("tol"), nil))
	})
	factorRow("FactorizeSemidefinite with perm", overwrites|mayRefuse|reorders, append(semidefinite, out("perm", permutation)),
		func(f *F, a call[T]) error {
			return a.intResult(f.FactorizeSemidefinite(a.slice("a"), a.stride("a"), a.scalar("tol"), a.ints("perm")))
		})
	factorRow("Factorize", overwrites|mayRefuse|spoilsInPlace, args{in("a", matrixTriangle)},
		func(f *F, a call[T]) error { return f.Factorize(a.slice("a"), a.stride("a")) })
}

// A position names an index, given the order.
type position struct {
	name string
	at   func(n int) int
}

var (
	insertions = []position{{"first", first}, {"in the middle", middle}, {"at the end", end}}
	deletions  = []position{{"first", first}, {"in the middle", middle}, {"last", last}}

	moves = []struct {
		name     string
		traits   traits
		from, to func(n int) int
	}{{"down", changes | reorders, first, last}, {"up", changes | reorders, last, middle}, {"nowhere", changes | keepsSigns, middle, middle}}
)

func variableRows[T chol.Float]() {
	type F = chol.Factor[T]
	for _, p := range insertions {
		factorRow("Insert "+p.name, downdates|reorders|grows, args{index("i", p.at), in("col", newColumn(p.at))},
			func(f *F, a call[T]) error { return f.Insert(a.index("i"), a.slice("col")) })
	}
	for _, p := range deletions {
		factorRow("Delete "+p.name, changes|reorders, args{index("i", p.at)},
			func(f *F, a call[T]) error { return f.Delete(a.index("i")) })
	}
	for _, m := range moves {
		factorRow("Move "+m.name, m.traits, args{index("from", m.from), index("to", m.to)},
			func(f *F, a call[T]) error { return f.Move(a.index("from"), a.index("to")) })
	}
}

func readingRows[T chol.Float]() {
	type F = chol.Factor[T]
	for _, solve := range []struct {
		name          string
		before, after form
		one           func(*F, []T) error
		many          func(*F, int, []T, int) error
	}{
		{"Solve", vector, dual, (*F).Solve, (*F).SolveK},
		{"Forward", vector, whitened, (*F).Forward, (*F).ForwardK},
		{"Backward", whitened, dual, (*F).Backward, (*F).BackwardK},
	} {
		factorRow(solve.name, needsInverse, args{inOut("b", solve.before, solve.after)},
			func(f *F, a call[T]) error { return solve.one(f, a.slice("b")) })
		for _, k := range []int{2, 19} {
			factorRow(fmt.Sprint(solve.name, "K of ", k), needsInverse, args{inOut("b", solve.before.times(k), solve.after.times(k))},
				func(f *F, a call[T]) error { return solve.many(f, a.count("b"), a.slice("b"), a.stride("b")) })
		}
	}
	factorRow("MulL", 0, args{inOut("x", whitened, vector)}, func(f *F, a call[T]) error { return f.MulL(a.slice("x")) })
	factorRow("MulR", 0, args{inOut("x", dual, whitened)}, func(f *F, a call[T]) error { return f.MulR(a.slice("x")) })
	factorRow("Gram", 0, args{out("a", matrix)}, func(f *F, a call[T]) error { return f.Gram(a.slice("a"), a.stride("a")) })
	factorRow("Inverse", needsInverse, args{out("a", inverse)},
		func(f *F, a call[T]) error { return f.Inverse(a.slice("a"), a.stride("a")) })
	factorRow("Mahalanobis", needsInverse, args{in("x", vector)},
		func(f *F, a call[T]) error { return a.result(f.Mahalanobis(a.slice("x"))) })
	factorRow("Cond", mayBeInfinite|wholeScaleOnly, nil, func(f *F, a call[T]) error { return a.realResult(f.Cond()) })
	factorRow("LogDet", noError|showsElements, nil, func(f *F, a call[T]) error { return a.realResult(f.LogDet(), nil) })
}

func plainRows[T chol.Float]() {
	type F = chol.Factor[T]
	factorRow("R", noError|showsElements|panicsOnShape, args{index("i", middle), index("j", last)},
		func(f *F, a call[T]) error { return a.result(f.R(a.index("i"), a.index("j")), nil) })
	factorRow("String", noError|showsElements|allocates, nil, func(f *F, a call[T]) error { return a.textResult(f.String()) })
	factorRow("SetDiagonal", overwrites|mayRefuse, args{in("d", variances)}, func(f *F, a call[T]) error { return f.SetDiagonal(a.slice("d")) })
	for _, layout := range layouts {
		factorRow("CopyFrom "+layout.name, overwrites|keepsSigns, args{in("src", layout.form)}, func(f *F, a call[T]) error {
			src := factorArg(a, "src")
			return f.CopyFrom(&src)
		})
	}
	factorRow("Clone", noError|showsElements|allocates, nil,
		func(f *F, a call[T]) error { return a.textResult(fixture.Bytes(f.Clone().Data)) })
}

func otherTypeRows[T chol.Float]() {
	for _, m := range signs {
		ldlRow("RankOne "+m.name, m.traits, args{in("alpha", scalar(m.pattern...)), in("x", vector)},
			func(f *chol.LDL[T], a call[T]) error { return f.RankOne(a.scalar("alpha"), a.slice("x")) })
	}
	ldlRow("Factorize", overwrites|mayRefuse, args{in("a", matrixTriangle)},
		func(f *chol.LDL[T], a call[T]) error { return f.Factorize(a.slice("a"), a.stride("a")) })
	ldlRow("LogDet", noError|showsElements, nil, func(f *chol.LDL[T], a call[T]) error { return a.realResult(f.LogDet(), nil) })
	ldlRow("Solve", needsInverse, args{inOut("b", vector, dual)}, func(f *chol.LDL[T], a call[T]) error { return f.Solve(a.slice("b")) })

	for _, m := range mixtures {
		trapezoidRow("RankK "+m.name, m.traits, append(m.args(), out("rest", tail.times(m.k)).orNil().orIn("x")),
			func(f *chol.Trapezoid[T], a call[T]) error {
				return f.RankK(a.slice("alpha"), a.slice("x"), a.stride("x"), a.slice("rest"), a.stride("rest"))
			})
	}
}
