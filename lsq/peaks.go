package lsq

// peaks tell a Window how far removals have shrunk its factor since the last rebuild.
//
// That is the γ of accuracy.go. The bound there multiplies the losses of all the removals,
// and ignores that each push makes up for one. It would have a window rebuild far too often.
// So a window compares each pivot with the largest that it has been. That is only an
// estimate, but it has to last for no more than one pass of the rows through the window.
type peaks struct {
	pivots   []float64 // the largest that each diagonal element of the factor has been, ρ included
	response float64   // the largest that responseSize has been
}

// mostGrowth is the γ beyond which a window rebuilds. Errors grow by γ², so a window stays
// within about a digit of a fresh fit.
const mostGrowth = 5

func (s *peaks) reset() {
	clear(s.pivots)
	s.response = 0
}

// forget follows a scaling of all rows by root.
func (s *peaks) forget(root float64) {
	for k, peak := range s.pivots {
		s.pivots[k] = flushed(root*peak, negligible)
	}
	s.response = flushed(root*s.response, negligible)
}

// record follows the addition of rows to f.
func (s *peaks) record(f *fit) {
	data, step := f.factor.Data, f.factor.Stride+1
	for k, peak := range s.pivots {
		s.pivots[k] = largerMagnitude(peak, data[k*step])
	}
	s.response = largerMagnitude(s.response, f.responseSize())
}

// recordRemoval follows the removal of a row from f. A removal shrinks one direction by the
// product of the pivots' ratios, which can be far more than any one of them shows, so the
// pivot that shrank most is charged with it all.
func (s *peaks) recordRemoval(f *fit) {
	product, most, worst := 1.0, 0.0, 0
	data, step := f.factor.Data, f.factor.Stride+1
	for k, before := range f.before[:f.p] {
		ratio := before / data[k*step]
		product *= ratio
		if ratio > most {
			most, worst = ratio, k
		}
	}
	s.pivots[worst] = max(s.pivots[worst], product*data[worst*step])
}

// pivotGrowth is the most by which a pivot of R is below its peak.
func (s *peaks) pivotGrowth(f *fit) float64 {
	growth, data, step := 1.0, f.factor.Data, f.factor.Stride+1
	for k, peak := range s.pivots[:f.p] {
		growth = raisedToRatio(growth, peak, data[k*step])
	}
	return growth
}

// growth is pivotGrowth with ρ and the length of y taken in.
func (s *peaks) growth(f *fit) float64 {
	size := f.responseSize()
	// The ρ of a perfect fit is only rounding error, whose ups and downs mean nothing.
	rho := largerMagnitude(f.rho(), f.noise()*size)
	growth := raisedToRatio(s.pivotGrowth(f), s.response, size)
	return raisedToRatio(growth, s.pivots[f.p], rho)
}

// raisedToRatio returns the larger of least and a/b, where 0/0 counts as 0.
func raisedToRatio(least, a, b float64) float64 {
	if a > least*b {
		return a / b
	}
	return least
}
