package tile

// Storage is a factor seen as R, whichever triangle holds it. Its elements are real or
// complex numbers, and E must hold no pointers.
type Storage[E any] struct {
	Data             []E
	RowStep, ColStep int
}

// View points m at a factor's storage. It sets each field in place, because Go copies a
// new struct with wide loads, which stall on the narrow stores that built it.
func (m *Storage[E]) View(data []E, stride int, lower bool) {
	m.Data, m.RowStep, m.ColStep = data, stride, 1
	if lower {
		m.RowStep, m.ColStep = 1, stride
	}
}

// Index is the place of R(i, j) in Data.
func (m *Storage[E]) Index(i, j int) int { return i*m.RowStep + j*m.ColStep }

// At points to R(i, j).
func (m *Storage[E]) At(i, j int) *E { return &m.Data[i*m.RowStep+j*m.ColStep] }

// IsLower reports whether R's columns are contiguous, and not its rows.
func (m *Storage[E]) IsLower() bool { return m.ColStep != 1 }

// Runs returns the rows of the storage that the tile meets. A run is the part of one such
// row that lies in the tile: part of a row of R in an upper factor, and of a column in a lower.
func (m *Storage[E]) Runs(t Tile) (first, end int) {
	if m.IsLower() {
		return max(t.Left, t.Top), t.Right
	}
	return t.Top, min(t.Bottom, t.Right)
}

// Run returns the contiguous piece of the tile in row i of the storage, and the
// place in that row at which it starts.
func (m *Storage[E]) Run(t Tile, i int) (piece []E, start int) {
	if m.IsLower() {
		return m.Data[i*m.ColStep+t.Top : i*m.ColStep+min(t.Bottom, i+1)], t.Top
	}
	start = max(t.Left, i)
	return m.Data[i*m.RowStep+start : i*m.RowStep+t.Right], start
}
