package methods

import (
	"github.com/chol/chol"
	"github.com/chol/chol/batch"
)

func init() {
	batchRows[float32]()
	batchRows[float64]()
}

func batchRows[T chol.Float]() {
	type B = batch.Factors[T]
	bySlice := func(name string, traits traits, x arg, method func(*B, []T, []bool) error) {
		batchRow(name, traits, args{x, okFlags}, func(b *B, a call[T]) error { return method(b, a.slice(x.name), a.ok()) })
	}
	bySlice("Update", changes, in("x", vector), (*B).Update)
	bySlice("Downdate", downdates, in("x", vector), (*B).Downdate)
	bySlice("Scale", changes|keepsSigns, in("alpha", scalar(1.7, 0.3, 1)), (*B).Scale)
	bySlice("Factorize", overwrites|mayRefuse, in("a", matrixTriangle), (*B).Factorize)
	bySlice("Solve", needsInverse, inOut("x", vector, dual), (*B).Solve)
	bySlice("Forward", needsInverse, inOut("x", vector, whitened), (*B).Forward)
	bySlice("Backward", needsInverse, inOut("x", whitened, dual), (*B).Backward)
	bySlice("MulL", 0, inOut("x", whitened, vector), (*B).MulL)
	bySlice("MulR", 0, inOut("x", dual, whitened), (*B).MulR)
	bySlice("Gram", 0, out("a", matrix), (*B).Gram)
	bySlice("Transform each", changes, in("m", transition), (*B).Transform)
	bySlice("Transform all", changes, in("m", transition).forAll(), (*B).Transform)
	batchRow("Mahalanobis", needsInverse, args{in("x", vector), out("dst", aNumber), okFlags},
		func(b *B, a call[T]) error { return b.Mahalanobis(a.slice("x"), a.slice("dst"), a.ok()) })
	measurement := args{
		in("h", dual), in("variance", scalar(0.5, 1e-5, 3)),
		out("gain", vector).orNil().orIn("h"), out("s", aNumber).orNil().orIn("variance"), okFlags,
	}
	batchRow("Observe", changes, measurement, func(b *B, a call[T]) error {
		return b.Observe(a.slice("h"), a.slice("variance"), a.slice("gain"), a.slice("s"), a.ok())
	})
	batchRow("RankOne", changes|mayRefuse|mayNeedInverse, args{in("alpha", scalar(-0.75, 2, -1)), in("x", vector), okFlags},
		func(b *B, a call[T]) error { return b.RankOne(a.slice("alpha"), a.slice("x"), a.ok()) })
	batchRow("LogDet", mayBeInfinite|showsElements, args{out("dst", aFloat64)},
		func(b *B, a call[T]) error { return b.LogDet(a.reals("dst")) })
	batchRow("Len", noError, nil, func(b *B, a call[T]) error { return a.intResult(b.Len(), nil) })
	batchRow("Order", noError, nil, func(b *B, a call[T]) error { return a.intResult(b.Order(), nil) })

	for _, layout := range layouts {
		batchRow("Set "+layout.name, changes|keepsSigns, args{index("i", last), in("f", layout.form).forAll()},
			func(b *B, a call[T]) error {
				f := factorArg(a, "f")
				return b.Set(a.index("i"), &f)
			})
		batchRow("Get "+layout.name, 0, args{index("i", middle), out("f", layout.form).forAll()},
			func(b *B, a call[T]) error {
				f := factorArg(a, "f")
				return b.Get(a.index("i"), &f)
			})
	}
}
