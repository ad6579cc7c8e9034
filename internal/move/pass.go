package move

import (
	"unsafe"

	_ "github.com/chol/chol/asm" // For the headers of kernel_*.s.
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

var descendKernel, ascendKernel native.Kernel

//nolint:unused // Used by the assembly.
type (
	matrixLayout tile.Matrix[float64]
	passLayout   passArgs[float64]
)

// A turn is the rotation of one row with w, in the scaled form of an update.
type turn[T num.Float] struct{ p, q, g T }

func turnBy[T num.Float](p, t T) turn[T] {
	next := t + p*p
	root := num.Sqrt(t * next)
	return turn[T]{p, p * root / (next + root), p / root}
}

func (t turn[T]) apply(r, w T) (u, rest T) { return r + t.g*(w-t.q*r), w - t.p*r }

// ratio is the p that clears x by r. One that would soon be subnormal is zero.
func ratio[T num.Float](x, r T) T {
	if x == 0 {
		return 0
	}
	return x/r + num.Negligible[T]() - num.Negligible[T]()
}

// passArgs is the state of w's way down or up through a tile. Each new element is
// stored shift elements away from the old one.
type passArgs[T num.Float] struct {
	tile.Matrix[T]
	w      []T       // by columns
	turns  []turn[T] // by rows
	shift  int
	upward bool
}

// pass takes w through a rectangle of any size, even an empty one.
func (m *move[T]) pass(t tile.Tile, shift int) {
	if t.Top < t.Bottom && t.Left < t.Right {
		m.sum += m.passInParts(t, shift)
	}
}

// passInParts cuts the rectangle into strips along the storage.
func (a *passArgs[T]) passInParts(t tile.Tile, shift int) float64 {
	const width = 32
	rows, columns := t.Bottom-t.Top, t.Right-t.Left
	mostRows, mostColumns := moveRows, tile.CallBudget/moveRows
	if a.IsLower() {
		mostRows, mostColumns = tile.CallBudget/width, width
	}
	first, second := t, t
	switch {
	case columns > mostColumns:
		first.Right = t.Left + tile.RoundUp(columns/2, width)
		second.Left = first.Right
	case rows > mostRows || rows > tile.Quad && rows%tile.Quad != 0:
		first.Bottom = t.Top + (rows-1)&^(tile.Quad-1)
		if rows > mostRows {
			first.Bottom = t.Top + tile.RoundUp(rows/2, moveRows)
		}
		second.Top = first.Bottom
	default:
		return a.passKernel(t, shift)
	}
	if a.upward {
		first, second = second, first
	}
	return a.passInParts(first, shift) + a.passInParts(second, shift)
}

// passKernel takes a rectangle whose rows come in fours, or are fewer than four. It
// returns the sum of what it wrote.
func (a *passArgs[T]) passKernel(t tile.Tile, shift int) float64 {
	if !native.Enabled() || t.Bottom-t.Top < tile.Quad {
		return a.passGeneric(t, shift)
	}
	kernel := &descendKernel
	if a.shift = shift; a.upward {
		kernel = &ascendKernel
	}
	return native.Call(native.Entry[T](kernel), unsafe.Pointer(a), t.Top, t.Bottom, t.Left, t.Right)
}

// passGeneric also takes a tile on the diagonal.
func (a *passArgs[T]) passGeneric(t tile.Tile, shift int) float64 {
	data, w, across := a.Data, a.w[:t.Right], a.ColStep
	var sum T
	k, end, step := t.Top, t.Bottom, 1
	if a.upward {
		k, end, step = t.Bottom-1, t.Top-1, -1
	}
	for ; k != end; k += step {
		turn, j := a.turns[k], max(k, t.Left)
		for at := a.Index(k, j); j < len(w); j, at = j+1, at+across {
			var u T
			u, w[j] = turn.apply(data[at], w[j])
			data[at+shift] = u
			sum += u
		}
	}
	return float64(sum)
}

// A steepTurn is a rotation by any angle, for t = 1. One past 45° is an exact exchange
// and a rotation by less, so that an element always gains a small part in one rounding.
type steepTurn[T num.Float] struct {
	exchange      bool
	sine, tangent T // of the angle, and of its half
}

// steepTurnBy is turnBy for p = x/r.
func steepTurnBy[T num.Float](x, r T) (t steepTurn[T]) {
	if t.exchange = num.Abs(x) > num.Abs(r); t.exchange {
		x, r = r, x
	}
	p := ratio(x, r)
	secant := num.Sqrt(1 + p*p)
	t.sine, t.tangent = p/secant, p/(1+secant)
	return t
}

func (t steepTurn[T]) apply(r, w T) (u, rest T) {
	if t.exchange {
		r, w = w, r
	}
	return r + t.sine*(w-t.tangent*r), w - t.sine*(r+t.tangent*w)
}

// passSteeply is pass for columns [left, right) of row k.
func (m *move[T]) passSteeply(turn steepTurn[T], k, left, right, shift int) {
	var sum T
	for j := left; j < right; j++ {
		var u T
		at := m.Index(k, j)
		u, m.w[j] = turn.apply(m.Data[at], m.w[j])
		m.Data[at+shift] = u
		sum += u
	}
	m.sum += float64(sum)
}
