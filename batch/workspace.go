package batch

import (
	"slices"

	"github.com/chol/chol"
	"github.com/chol/chol/internal/native"
	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/tile"
)

// Every method goes through the factors a chunk at a time. A chunk is as many packs as stay in
// the first-level cache. Lanes cannot branch, so a chunk takes three steps:
//
//  1. A kernel works on all the lanes, and writes neither the factors nor the caller's memory.
//     It also gives each lane a check, which is a number that is finite if the lane is ordinary.
//     Ordinary means that the kernels' arithmetic is safe and accurate for it, and each kernel's
//     twin says when that is. The kernel returns the sum of the checks, so that one test
//     passes a whole chunk.
//  2. A lane that is not ordinary is odd. Its factor is copied out and goes alone through
//     a chol.Factor, which makes the change or refuses it. Each method has a function for
//     that, called alone.
//  3. The results of the ordinary lanes are copied to their places, or a second kernel changes
//     their factors in place. The odd lanes are first set up so that this leaves them as they are.

// A workspace holds the memory of one call, and its progress.
type workspace[T chol.Float] struct {
	lanesArgs[T]
	b *Factors[T]

	inLanes    bool // whether the call uses the kernels at all
	first, end int  // the chunk's factors
	packs      int  // its packs
	mostPacks  int  // those of a full chunk

	needs  needs // what the memory is cut for
	memory []T
	spare  []T            // for updateCopy
	stage  []T            // stands in for one pack of the caller's vectors, where a kernel would pass their end
	single chol.Factor[T] // the copy of an odd lane
	err    error          // the first refusal
}

// needs says how many bands each pack takes in the parts of the memory.
type needs struct {
	r, x, p, terms int
	spare          int // seldom used, so it does not count towards the size of a chunk
	chunk          int // the bands that a chunk may touch
}

var workspaces tile.Pools

// allTrue is copied to ok, since a loop over its bytes would be slow beside the kernels.
var allTrue = slices.Repeat([]bool{true}, 512)

// acceptAll marks every factor as having gone ahead.
func acceptAll(ok []bool) {
	for len(ok) > 0 {
		ok = ok[copy(ok, allTrue):]
	}
}

// begin starts a call whose shapes have been checked.
func (b *Factors[T]) begin(ok []bool, need needs) *workspace[T] {
	acceptAll(ok)
	ws := tile.TakeFor[T, workspace[T]](&workspaces, b.n, b.n*b.width)
	ws.b, ws.end, ws.err, ws.inLanes = b, 0, nil, b.width > 1
	ws.sharedSign, ws.scalarStep = 0, b.width
	need.r, need.chunk = triangle(b.n), chunkBands
	if ws.inLanes && need != ws.needs {
		ws.arrange(need)
	}
	return ws
}

// arrange sizes the chunks, and cuts the memory to suit.
func (ws *workspace[T]) arrange(need needs) {
	packs := max(1, need.chunk/(need.r+need.x+need.p+need.terms+2)) // The 2 is for scalars and check.
	parts := [...]struct {
		slice *[]T
		bands int
	}{
		{&ws.x, packs*need.x + overrun},
		{&ws.p, packs*need.p + overrun},
		{&ws.terms, packs*need.terms + termCount},
		{&ws.scalars, packs},
		{&ws.check, packs},
		{&ws.stage, max(need.x, need.p) + 1},
		{&ws.spare, packs * need.spare},
	}
	width, bands := packWidth[T](), 0
	for _, part := range parts {
		bands += part.bands
	}
	ws.needs, ws.mostPacks, ws.constants = need, packs, constants[T]()
	ws.memory = tile.Resize(ws.memory, bands*width)
	rest := ws.memory
	for _, part := range parts {
		*part.slice, rest = rest[:part.bands*width], rest[part.bands*width:]
	}
}

// finish ends the call, and returns its error.
func (ws *workspace[T]) finish() error {
	err := ws.err
	ws.b, ws.r = nil, nil
	tile.Give[T](&workspaces, ws)
	return err
}

// nextChunk moves to the next chunk, and reports whether there is one. If the call does not
// use the kernels, it gives every factor to alone instead. A pack that is not full is a chunk
// by itself, since its unused lanes are seldom ordinary.
func (ws *workspace[T]) nextChunk(alone func(i int)) bool {
	b := ws.b
	if !ws.inLanes {
		for i := range b.count {
			alone(i)
		}
		return false
	}
	ws.first = ws.end
	if ws.first == b.count {
		return false
	}
	width, size := packWidth[T](), triangle(b.n)
	ws.packs = max(1, min(ws.mostPacks, (b.count-ws.first)/width))
	ws.end = min(b.count, ws.first+ws.packs*width)
	ws.r = b.data[ws.first*size:][:ws.packs*width*size]
	return true
}

// compute runs a kernel on the chunk.
func (ws *workspace[T]) compute(kernel *native.Kernel) float64 {
	return ws.run(kernel, ws.packs, ws.b.n)
}

// eachOdd calls do for the factors that are not ordinary, given the sum of their checks.
func (ws *workspace[T]) eachOdd(sum float64, do func(i int)) {
	if num.IsFinite(sum) {
		return
	}
	for l, check := range ws.check[:ws.end-ws.first] {
		if !num.IsFinite(check) {
			do(ws.first + l)
		}
	}
}

// lane returns factor i's part of x or p.
func (ws *workspace[T]) lane(bands []T, length, i int) lane[T] {
	return laneOf(bands, packWidth[T](), length, i-ws.first)
}

// gather copies the chunk's part of the caller's vectors to x.
func (ws *workspace[T]) gather(plain []T, length int) {
	plain = plain[ws.first*length:]
	pack, direct := length*packWidth[T](), ws.packs
	excess := tile.RoundUp(length, overrun+1) - length // The kernel reads so many past the last vector.
	if len(plain) < direct*pack+excess {
		direct--
	}
	transfer(&gatherKernel, plain, ws.x, direct, length)
	if direct < ws.packs {
		staged := copy(ws.stage[:pack], plain[direct*pack:])
		clear(ws.stage[staged:pack])
		transfer(&gatherKernel, ws.stage, ws.x[direct*pack:], 1, length)
	}
}

// deliver copies p to the chunk's part of the caller's vectors. Those of the odd lanes,
// which sum tells of, stay as they are.
func (ws *workspace[T]) deliver(plain []T, length int, sum float64) {
	ws.eachOdd(sum, func(i int) { ws.lane(ws.p, length, i).copyFrom(lane[T]{plain[i*length:], 1}, length) })
	plain = plain[ws.first*length : ws.end*length]
	if ws.end-ws.first >= packWidth[T]() {
		transfer(&scatterKernel, plain, ws.p, ws.packs, length)
		return
	}
	transfer(&scatterKernel, ws.stage, ws.p, 1, length)
	copy(plain, ws.stage)
}

// takeScalars copies the chunk's part of the caller's numbers, one for each factor, to scalars.
func (ws *workspace[T]) takeScalars(plain []T) {
	scalars := ws.scalars[:ws.packs*packWidth[T]()]
	taken := copy(scalars, plain[ws.first:ws.end])
	clear(scalars[taken:])
}

// deliverScalars is deliver for scalars.
func (ws *workspace[T]) deliverScalars(plain []T, sum float64) {
	ws.eachOdd(sum, func(i int) { ws.scalars[i-ws.first] = plain[i] })
	copy(plain[ws.first:ws.end], ws.scalars)
}

// spareFactor returns the workspace's one chol.Factor, with any values. It has a row
// to spare, in which a vector can lie.
func (ws *workspace[T]) spareFactor() *chol.Factor[T] {
	n, f := ws.b.n, &ws.single
	f.N, f.Stride, f.Data = n, n, tile.Resize(f.Data, (n+1)*n)
	return f
}

// spareVector returns the extra row of the spare factor.
func (ws *workspace[T]) spareVector() []T { return ws.single.Data[ws.b.n*ws.b.n:] }

// copyOut sets the spare factor to factor i, and returns it.
func (ws *workspace[T]) copyOut(i int) *chol.Factor[T] {
	f := ws.spareFactor()
	ws.b.factor(i).write(f)
	return f
}

// copyBack records the result of a change to the spare factor. If the change succeeded, the
// spare factor replaces factor i.
func (ws *workspace[T]) copyBack(ok []bool, i int, err error) {
	ws.settle(ok, i, err)
	if err == nil {
		ws.b.factor(i).read(&ws.single)
	}
}

// settle records whether factor i went ahead. It must be called in the order of the factors.
func (ws *workspace[T]) settle(ok []bool, i int, err error) {
	if ok != nil {
		ok[i] = err == nil
	}
	if ws.err == nil {
		ws.err = err
	}
}
