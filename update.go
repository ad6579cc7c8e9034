package chol

// Update changes the factor of A into that of A + xxᵀ. The factor may be
// singular, or zero.
func (f *Factor[T]) Update(x []T) error { return f.RankOne(1, x) }

// RankOne changes the factor of A into that of A + alpha·xxᵀ, as [Factor.Update]
// or [Factor.Downdate] does.
func (f *Factor[T]) RankOne(alpha T, x []T) error {
	if !isFinite(alpha) || alpha == 0 || !f.fits(len(x)) {
		return f.withoutWork(alpha, x)
	}
	if f.N <= tinyOrder {
		if done, err := f.tinyRankOne(alpha, x); done {
			return err
		}
	}
	ws := f.newWorkspace()
	err := ws.rankOne(alpha, x)
	ws.release()
	return err
}

// withoutWork answers a rank-one call that is wrong or has nothing to do.
func (f *Factor[T]) withoutWork(alpha T, x []T) error {
	if err := f.checkVector("x", len(x)); err != nil {
		return err
	}
	if !isFinite(alpha) || !allFinite(x) {
		return ErrNotFinite
	}
	return nil
}

func (ws *workspace[T]) rankOne(alpha T, x []T) error {
	switch {
	case alpha > 0:
		return ws.update(weightOf(alpha), x)
	case ws.n <= oneBlock:
		return ws.downdateBlock(weightOf(alpha), x)
	}
	return ws.downdateA(weightOf(alpha), x)
}

// update adds the vector weight·x.
func (ws *workspace[T]) update(weight T, x []T) error {
	shrink, ok := ws.beginUpdate(weight, x)
	if !ok {
		return ErrNotFinite
	}
	reached, sum := ws.rotateFrom(0)
	return ws.finishUpdate(reached, shrink, sum)
}

// beginUpdate loads w with shrink·weight·x, and reports whether that is finite.
func (ws *workspace[T]) beginUpdate(weight T, x []T) (shrink T, ok bool) {
	shrink = headroom(ws.data[0], weight*x[0])
	ws.begin(updateKernel, 1, ws.spare)
	ws.t[0] = shrink * shrink
	return shrink, scaleInto(ws.w, x, weight*shrink)
}

// finishUpdate goes on from the row that the fast loop reached. There, x is far
// larger than the rows or they are singular, so one block goes a row at a time.
func (ws *workspace[T]) finishUpdate(reached int, shrink T, sum float64) error {
	for reached < ws.n {
		top, rest := min(ws.n, reached+blockRows), ws.w[reached:ws.n]
		scaleInto(rest, rest, 1/sqrt(ws.t[reached]))
		if sum += ws.updateRows(reached, top, ws.w); top == ws.n {
			break
		}
		scaleInto(ws.w[top:], ws.w[top:ws.n], shrink)
		ws.t[top] = shrink * shrink
		var written float64
		reached, written = ws.rotateFrom(top)
		sum += written
	}
	return ws.finish(sum)
}

// headroom is the power of two by which an update shrinks x. w = x·√t grows on
// its way down the factor, and the fast loop runs only while t ≤ 1, so w cannot
// overflow where the result does not. Tiny data is not shrunk: it would lose digits.
func headroom[T Float](r, x T) T {
	if size := abs(r) + abs(x); size < byPrecision[T](0x1p-100, 0x1p-980) && size > 0 {
		return 1
	}
	return byPrecision[T](0x1p-10, 0x1p-16)
}

// begin sets the direction of a rank-one change, and where solves leave their w.
func (ws *workspace[T]) begin(kernel int, sign T, v []T) {
	ws.kernel, ws.v = kernel, v
	ws.scalars[signSlot], ws.scalars[flushSlot] = sign, negligible[T]()
}

func (ws *workspace[T]) finish(sum float64) error {
	if ws.negative {
		ws.makeDiagonalPositive(ws.n)
	}
	return ws.checkResult(ws.n, sum)
}

// oneBlock is the largest order at which a rank-one change finds all its pivots
// before it rotates any row.
const oneBlock = 96

// rotateFrom updates or downdates in one pass from row top, and returns the row
// that it reached.
func (ws *workspace[T]) rotateFrom(top int) (reached int, sum float64) {
	if ws.n > oneBlock {
		return runWave((*rotationWave[T])(ws), ws.schedule(top))
	}
	if sum, ok := (*rotationWave[T])(ws).lead(tile{top, ws.n, top, ws.n}); ok {
		return ws.n, sum
	}
	return top, 0
}

func (ws *workspace[T]) schedule(top int) schedule {
	return schedule{top: top, n: ws.n, lower: ws.isLower(), workers: ws.workers, vectors: 1}
}

// pivots solves in the tile, and reports whether the fast loops may use the result.
func (ws *workspace[T]) pivots(t tile) bool {
	if ws.sweep(solveKernel, t) < 0 {
		ws.negative = true
	}
	ws.lastT = ws.t[t.bottom]
	return ws.lastT <= 1 && (ws.lastT >= doubtful[T]() || ws.kernel == updateKernel)
}

// rotationWave is an update or downdate in one pass. The rotations of a block
// come from a triangular solve, so no pivot waits for a square root or division.
type rotationWave[T Float] workspace[T]

func (w *rotationWave[T]) lead(t tile) (sum float64, ok bool) {
	ws := (*workspace[T])(w)
	if !ws.pivots(t.diagonal()) {
		return 0, false
	}
	ws.tileKernel(rotationsKernel, t)
	steep := ws.findSteepPivots(t)
	sum = ws.sweep(ws.kernel, t)
	ws.setSteepPivots(steep)
	return sum, true
}

func (w *rotationWave[T]) follow(t tile) float64 { return w.sweep(w.kernel, t) }
