package tile

import "unsafe"

// Reading, clearing and copying a triangle, which need no arithmetic. The shapes have been checked.

// Element returns R(i, j) of a factor of order n, which is 0 below the diagonal. For an
// index outside [0, n) it panics with the runtime's own error.
func (m *Storage[E]) Element(n, i, j int) (element E) {
	indices := m.Data[:n]
	_, _ = indices[i], indices[j]
	if i <= j {
		element = *m.At(i, j)
	}
	return element
}

// SetZero clears the triangle of order n.
func (m *Storage[E]) SetZero(n int) {
	for i := range n {
		piece, _ := m.Run(Triangle(n), i)
		clear(piece)
	}
}

// spareTriangles holds a triangle on its way between two factors that share memory. Its
// words are wide enough to align any element.
var spareTriangles Pools

// CopyFrom sets the triangle of order n to that of src, which may have the other layout and
// may share memory with m. Complex elements are not conjugated.
func (m *Storage[E]) CopyFrom(src *Storage[E], n int) {
	if n == 0 {
		return
	}
	if !Overlap(m.Data[:m.Index(n-1, n-1)+1], src.Data[:src.Index(n-1, n-1)+1]) {
		m.copyApart(src, n)
		return
	}
	words := TakeFor[float64, []float64](&spareTriangles, n, n)
	*words = Resize(*words, RoundUp(n*n*int(unsafe.Sizeof(m.Data[0])), 8)/8)
	var spare Storage[E]
	spare.View(unsafe.Slice((*E)(unsafe.Pointer(&(*words)[0])), n*n), n, src.IsLower())
	spare.copyApart(src, n)
	m.copyApart(&spare, n)
	Give[float64](&spareTriangles, words)
}

// copyApart is CopyFrom for triangles that share no memory.
func (m *Storage[E]) copyApart(src *Storage[E], n int) {
	if m.IsLower() == src.IsLower() {
		for i := range n {
			to, _ := m.Run(Triangle(n), i)
			from, _ := src.Run(Triangle(n), i)
			copy(to, from)
		}
		return
	}
	// One side is walked across its storage. Taking a few rows of R at a time uses the
	// whole of each of that side's cache lines before it is evicted.
	for top := 0; top < n; top += CacheWays {
		for j := top; j < n; j++ {
			to, from := m.Index(top, j), src.Index(top, j)
			for range min(CacheWays, j+1-top) {
				m.Data[to] = src.Data[from]
				to += m.RowStep
				from += src.RowStep
			}
		}
	}
}
