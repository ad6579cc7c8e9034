package methods

import (
	"reflect"

	"github.com/chol/chol"
	"github.com/chol/chol/batch"
	"github.com/chol/chol/cchol"
)

var (
	factors    = &subject{name: "Factor", pointer: reflect.TypeFor[*chol.Factor[float64]](), stored: factor, hasLower: true, hasNew: true}
	ldls       = &subject{name: "LDL", pointer: reflect.TypeFor[*chol.LDL[float64]](), stored: ldl}
	trapezoids = &subject{name: "Trapezoid", pointer: reflect.TypeFor[*chol.Trapezoid[float64]](), stored: factor, hasLower: true}
	batches    = &subject{name: "batch", pointer: reflect.TypeFor[*batch.Factors[float64]](), stored: factor, hasNew: true}
	complexes  = &subject{name: "cchol", pointer: reflect.TypeFor[*cchol.Factor[complex128]](), stored: factor, hasLower: true, hasNew: true}

	subjects = []*subject{factors, ldls, trapezoids, batches, complexes}
)

// factorRow adds a row for a method of chol.Factor.
func factorRow[T chol.Float](name string, traits traits, args args, do func(*chol.Factor[T], call[T]) error) {
	table = append(table, &row{factors, name, traits, args, elementOf[T](), func(t *trial) func() error {
		f := new(chol.Factor[T])
		return func() error {
			if t.byNew {
				return do(chol.New[T](t.told.n), call[T]{t})
			}
			*f = chol.Factor[T]{N: t.told.n, Stride: t.factor.stride, Data: view[T](t.factor), Lower: t.lower, Workers: t.workers}
			err := do(f, call[T]{t})
			noteHeader(t, f.N, f.Stride, f.Data)
			return err
		}
	}})
}

// complexRow adds a row for a method of cchol.Factor.
func complexRow[T cchol.Complex](name string, traits traits, args args, do func(*cchol.Factor[T], call[T]) error) {
	table = append(table, &row{complexes, name, traits, args, elementOf[T](), func(t *trial) func() error {
		f := new(cchol.Factor[T])
		return func() error {
			if t.byNew {
				return do(cchol.New[T](t.told.n), call[T]{t})
			}
			*f = cchol.Factor[T]{N: t.told.n, Stride: t.factor.stride, Data: view[T](t.factor), Lower: t.lower}
			err := do(f, call[T]{t})
			noteHeader(t, f.N, f.Stride, f.Data)
			return err
		}
	}})
}

// ldlRow adds a row for a method of chol.LDL.
func ldlRow[T chol.Float](name string, traits traits, args args, do func(*chol.LDL[T], call[T]) error) {
	table = append(table, &row{ldls, name, traits, args, elementOf[T](), func(t *trial) func() error {
		f := new(chol.LDL[T])
		return func() error {
			*f = chol.LDL[T]{N: t.told.n, Stride: t.factor.stride, Data: view[T](t.factor)}
			err := do(f, call[T]{t})
			noteHeader(t, f.N, f.Stride, f.Data)
			return err
		}
	}})
}

// trapezoidRow adds a row for a method of chol.Trapezoid.
func trapezoidRow[T chol.Float](name string, traits traits, args args, do func(*chol.Trapezoid[T], call[T]) error) {
	table = append(table, &row{trapezoids, name, traits, args, elementOf[T](), func(t *trial) func() error {
		f := new(chol.Trapezoid[T])
		return func() error {
			*f = chol.Trapezoid[T]{N: t.told.n, Cols: t.told.cols, Stride: t.factor.stride, Data: view[T](t.factor), Lower: t.lower, Workers: t.workers}
			err := do(f, call[T]{t})
			noteHeader(t, f.N, f.Stride, f.Data)
			return err
		}
	}})
}

// batchRow adds a row for a method of batch.Factors. Each argument is repeated for each
// factor, unless it is marked forAll. A batch owns its storage, so the trial's factors
// are copied in before the call, and out after it.
func batchRow[T chol.Float](name string, traits traits, args args, do func(*batch.Factors[T], call[T]) error) {
	table = append(table, &row{batches, name, traits, args, elementOf[T](), func(t *trial) func() error {
		b, f := batch.New[T](t.count, t.n), &chol.Factor[T]{N: t.n, Stride: t.n}
		copyAll := func(copyOne func(*batch.Factors[T], int, *chol.Factor[T]) error) {
			for i := range t.count {
				f.Data = view[T](t.factor)[i*t.n*t.n:]
				if err := copyOne(b, i, f); err != nil {
					t.fail("copying factor %d: %v", i, err)
				}
			}
		}
		return func() error {
			if t.byNew {
				return do(batch.New[T](t.told.count, t.told.n), call[T]{t})
			}
			copyAll((*batch.Factors[T]).Set)
			err := do(b, call[T]{t})
			copyAll((*batch.Factors[T]).Get)
			return err
		}
	}})
}

// noteHeader records the receiver's order after a call. No call in the table needs new storage.
func noteHeader[T number](t *trial, n, stride int, data []T) {
	t.order = n
	old := view[T](t.factor)
	if stride != t.factor.stride || len(data) != len(old) || len(old) > 0 && &data[0] != &old[0] {
		t.fail("Stride or Data changed")
	}
}
