package methods

import (
	"github.com/chol/chol/cchol"
	"github.com/chol/chol/internal/fixture"
)

func init() {
	complexRows[complex64]()
	complexRows[complex128]()
}

func complexRows[T cchol.Complex]() {
	type F = cchol.Factor[T]
	bySlice := func(name string, traits traits, x arg, method func(*F, []T) error) {
		complexRow(name, traits, args{x}, func(f *F, a call[T]) error { return method(f, a.slice(x.name)) })
	}
	bySlice("Update", changes, in("x", vector), (*F).Update)
	bySlice("Downdate", downdates, in("x", vector), (*F).Downdate)
	bySlice("Solve", needsInverse, inOut("b", vector, dual), (*F).Solve)
	bySlice("Forward", needsInverse, inOut("b", vector, whitened), (*F).Forward)
	bySlice("Backward", needsInverse, inOut("b", whitened, dual), (*F).Backward)
	bySlice("MulL", 0, inOut("x", whitened, vector), (*F).MulL)
	bySlice("MulR", 0, inOut("x", dual, whitened), (*F).MulR)
	for _, m := range signs {
		complexRow("RankOne "+m.name, m.traits, args{in("alpha", scalar(m.pattern...)), in("x", vector)},
			func(f *F, a call[T]) error { return f.RankOne(a.real("alpha"), a.slice("x")) })
	}
	for _, m := range mixtures {
		complexRow("RankK "+m.name, m.traits, m.args(),
			func(f *F, a call[T]) error { return f.RankK(a.reals("alpha"), a.slice("x"), a.stride("x")) })
	}
	complexRow("Scale", changes|keepsSigns, args{in("alpha", scalar(1.7))}, func(f *F, a call[T]) error { return f.Scale(a.real("alpha")) })
	complexRow("Factorize", overwrites|mayRefuse|spoilsInPlace, args{in("a", matrixTriangle)},
		func(f *F, a call[T]) error { return f.Factorize(a.slice("a"), a.stride("a")) })
	complexVariableRows[T]()
	complexReadingRows[T]()
}

func complexVariableRows[T cchol.Complex]() {
	type F = cchol.Factor[T]
	for _, p := range insertions {
		complexRow("Insert "+p.name, downdates|reorders|grows, args{index("i", p.at), in("col", newColumn(p.at))},
			func(f *F, a call[T]) error { return f.Insert(a.index("i"), a.slice("col")) })
	}
	for _, p := range deletions {
		complexRow("Delete "+p.name, changes|reorders, args{index("i", p.at)}, func(f *F, a call[T]) error { return f.Delete(a.index("i")) })
	}
	for _, m := range moves {
		complexRow("Move "+m.name, m.traits, args{index("from", m.from), index("to", m.to)},
			func(f *F, a call[T]) error { return f.Move(a.index("from"), a.index("to")) })
	}
	complexRow("SetDiagonal", overwrites|mayRefuse, args{in("d", variances)}, func(f *F, a call[T]) error { return f.SetDiagonal(a.reals("d")) })
	for _, layout := range layouts {
		complexRow("CopyFrom "+layout.name, overwrites|keepsSigns, args{in("src", layout.form)}, func(f *F, a call[T]) error {
			src := complexArg(a, "src")
			return f.CopyFrom(&src)
		})
	}
}

func complexReadingRows[T cchol.Complex]() {
	type F = cchol.Factor[T]
	complexRow("Gram", 0, args{out("a", matrix)}, func(f *F, a call[T]) error { return f.Gram(a.slice("a"), a.stride("a")) })
	complexRow("Inverse", needsInverse, args{out("a", inverse)}, func(f *F, a call[T]) error { return f.Inverse(a.slice("a"), a.stride("a")) })
	complexRow("Mahalanobis", needsInverse, args{in("x", vector)},
		func(f *F, a call[T]) error { return a.realResult(f.Mahalanobis(a.slice("x"))) })
	complexRow("Cond", mayBeInfinite|wholeScaleOnly, nil, func(f *F, a call[T]) error { return a.realResult(f.Cond()) })
	complexRow("R", noError|showsElements|panicsOnShape, args{index("i", middle), index("j", last)},
		func(f *F, a call[T]) error { return a.result(f.R(a.index("i"), a.index("j")), nil) })
	complexRow("String", noError|showsElements|allocates, nil, func(f *F, a call[T]) error { return a.textResult(f.String()) })
	complexRow("LogDet", noError|showsElements, nil, func(f *F, a call[T]) error { return a.realResult(f.LogDet(), nil) })
	complexRow("Clone", noError|showsElements|allocates, nil,
		func(f *F, a call[T]) error { return a.textResult(fixture.ComplexBytes(f.Clone().Data)) })
}
