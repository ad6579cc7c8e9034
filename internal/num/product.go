package num

import "math"

// A Product multiplies numbers of any size without overflow.
type Product struct {
	fraction float64
	exponent int
}

// NewProduct returns 1.
func NewProduct() Product { return Product{fraction: 1} }

// Times multiplies by |x|.
func (p *Product) Times(x float64) {
	fraction, exponent := math.Frexp(x)
	p.fraction *= math.Abs(fraction)
	p.exponent += exponent
	if p.fraction < 0.5 {
		p.fraction, p.exponent = 2*p.fraction, p.exponent-1
	}
}

// Log returns the natural logarithm.
func (p *Product) Log() float64 {
	fraction, exponent := p.fraction, p.exponent
	// Centring the fraction on 1 keeps the two terms from cancelling.
	if fraction < math.Sqrt2/2 {
		fraction, exponent = 2*fraction, exponent-1
	}
	return math.Log(fraction) + float64(exponent)*math.Ln2
}
