package lsq

import "math"

// A ring holds a window's observations. A place that has had none holds a missing
// one, which is all zeros.
type ring struct {
	size, width int
	places      []float64 // each [x y weight]
	next        int       // the oldest
}

func newRing(inputs, size int) ring {
	return ring{size: size, width: inputs + 2, places: make([]float64, size*(inputs+2))}
}

// place counts from the oldest.
func (r *ring) place(i int) []float64 {
	i += r.next
	if i >= r.size {
		i -= r.size
	}
	return r.places[i*r.width:][:r.width]
}

func (r *ring) at(i int) (x []float64, y, weight float64) {
	place := r.place(i)
	n := len(place) - 2
	return place[:n], place[n], place[n+1]
}

// push overwrites the oldest.
func (r *ring) push(x []float64, y, weight float64) {
	place := r.place(0)
	if weight == 0 {
		clear(place)
	} else {
		n := copy(place, x)
		place[n], place[n+1] = y, weight
	}
	r.next++
	if r.next == r.size {
		r.next = 0
	}
}

// largest returns the largest magnitude in the weighted rows.
func (r *ring) largest() (size float64) {
	for i := range r.size {
		x, y, weight := r.at(i)
		size = max(size, math.Sqrt(weight)*largest(x, y))
	}
	return size
}
