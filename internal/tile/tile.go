// Package tile is a factor's storage: a view of its triangle in either layout, the
// tiles that it is cut into, and the pooled memory that calls work in.
package tile

// A Tile is the part of R's triangle in rows [Top, Bottom) and columns [Left, Right).
type Tile struct{ Top, Bottom, Left, Right int }

// Of returns the tile with the given edges.
func Of(top, bottom, left, right int) Tile { return Tile{top, bottom, left, right} }

// Triangle is the whole of a factor of order n.
func Triangle(n int) Tile { return Of(0, n, 0, n) }

// Diagonal is the part of a leading tile that decides its pivots.
func (t Tile) Diagonal() Tile { return Of(t.Top, t.Bottom, t.Top, t.Bottom) }

// Quad is the number of rows that a kernel takes at once.
const Quad = 4

// Only tests change these, through package paths.
var (
	// CallBudget bounds the elements in one assembly call, which cannot be preempted,
	// to some 30 µs of work from main memory. It is never less than a block of pivots
	// needs, since the solve kernel reads w only in its first rows.
	CallBudget = 1 << 15

	// UncachedOrder is the least order at which a trip through the factor costs more
	// than the extra arithmetic that would save it.
	UncachedOrder = 1000
)
