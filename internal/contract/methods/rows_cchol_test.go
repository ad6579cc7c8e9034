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
	complexRow("LogDet", noError|showsElements, nil, func(f *F, a call[T]) error { return a.realResult(f.LogDet(), nil) })
	complexRow("Clone", noError|showsElements|allocates, nil,
		func(f *F, a call[T]) error { return a.textResult(fixture.ComplexBytes(f.Clone().Data)) })
}
