// Package tile is a factor's storage: a view of its triangle in either layout, the
// tiles that it is cut into, and the pooled memory that calls work in.
package tile

// A Tile is the part of R's triangle in rows [Top, Bottom) and columns [Left, Right).
type Tile struct{ Top, Bottom, Left, Right int }

// Of returns the tile with the given edges.
func Of(top, bottom, left, right int) Tile { return Tile{top, bottom, left, right} }

// Triangle is the whole of a factor of order n.
func Triangle(n int) Tile { return Of(0, n, 0, n) }

// Diagonal is the triangle on R's diagonal in the tile's rows.
func (t Tile) Diagonal() Tile { return Of(t.Top, t.Bottom, t.Top, t.Bottom) }

// Quad is the number of rows that a kernel takes at once.
const Quad = 4
