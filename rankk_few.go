package chol

import "unsafe"

// A rank-k change of so few vectors that rotations are faster than reflections.

// vectors are the checked arguments of a rank-k change.
type vectors[T Float] struct {
	alpha, x           []T
	n, ldx             int
	updates, downdates int
}

func (v *vectors[T]) at(i int) []T { return v.x[i*v.ldx:][:v.n] }

// reflectionsPay compares the costs of the two methods. A reflection has a slower
// pivot than a rotation, but shares it and the trip through memory among a group.
func (v *vectors[T]) reflectionsPay() bool {
	perGroup := 5
	if v.n >= 1500 {
		perGroup = 3
	} else if v.n >= 200 || v.n > tinyOrder && v.n <= 2*tinyOrder {
		perGroup = 4
	}
	return v.updates+v.downdates >= perGroup*max(1, min(1, v.updates)+min(1, v.downdates))
}

// fault returns the error for the vectors if any is not finite once weighted.
func (v *vectors[T]) fault() (err error) {
	for i, alpha := range v.alpha {
		if isFinite(alpha * sumOfSquares(v.at(i))) {
			continue
		}
		for _, element := range v.at(i) {
			if isFinite(weightOf(alpha) * element) {
				continue
			}
			if err = ErrNotPositiveDefinite; alpha >= 0 || !isFinite(element) {
				return ErrNotFinite
			}
		}
	}
	return err
}

func overlap[T Float](a, b []T) bool {
	start := func(x []T) uintptr { return uintptr(unsafe.Pointer(&x[0])) }
	return start(a) <= start(b[len(b)-1:]) && start(b) <= start(a[len(a)-1:])
}

var spareVectors pools

// oneAtATime makes the change with the rank-one code.
func (f *Factor[T]) oneAtATime(v *vectors[T]) error {
	if err := v.fault(); err != nil {
		return err
	}
	if !overlap(v.x, f.Data) {
		return f.inTurn(v)
	}
	spare := take[T, []T](&spareVectors)
	defer give[T](&spareVectors, spare)
	*spare = (*spare)[:0]
	for i := range v.alpha {
		*spare = append(*spare, v.at(i)...)
	}
	v.x, v.ldx = *spare, v.n
	return f.inTurn(v)
}

func (f *Factor[T]) inTurn(v *vectors[T]) error {
	if v.downdates == 0 {
		return f.updateEach(v)
	}
	if v.downdates == 1 {
		if done, err := f.downdateFirst(v); done {
			return err
		}
	}
	m, saved := f.matrix(), newBackup[T](f.N)
	saved.save(&m, triangle(f.N))
	err := f.updateEach(v)
	for i, alpha := range v.alpha {
		if alpha < 0 && err == nil {
			err = f.downdateOnePass(alpha, v.at(i))
		}
	}
	if err != nil {
		saved.restore(&m, triangle(f.N))
	}
	saved.release()
	return err
}

// downdateFirst needs no backup, since the updates after a lone downdate cannot
// fail. It changes nothing unless done.
func (f *Factor[T]) downdateFirst(v *vectors[T]) (done bool, err error) {
	var up, down int
	for i, alpha := range v.alpha {
		if alpha > 0 {
			up = i
		} else if alpha < 0 {
			down = i
		}
	}
	if v.updates == 1 && f.N >= slideOrder {
		return f.slide(v, up, down)
	}
	if err := f.RankOne(v.alpha[down], v.at(down)); err != nil {
		return v.updates == 0, err
	}
	return true, f.updateEach(v)
}

func (f *Factor[T]) updateEach(v *vectors[T]) (err error) {
	for i, alpha := range v.alpha {
		if alpha > 0 && err == nil {
			err = f.RankOne(alpha, v.at(i))
		}
	}
	return err
}
