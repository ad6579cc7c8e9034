package batch

import "github.com/chol/chol"

func ObserveOne[T chol.Float](f *chol.Factor[T], h []T, variance T, gain []T) (T, error) {
	return observeOne(f, h, variance, gain)
}
