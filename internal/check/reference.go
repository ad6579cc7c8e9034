package check

import "math"

// Forward solves Rᵀa = x.
func Forward(r Dense, x []float64) []float64 {
	a := make([]float64, len(x))
	for j := range a {
		rest := x[j]
		for i := range j {
			rest -= r[i][j] * a[i]
		}
		a[j] = rest / r[j][j]
	}
	return a
}

// InverseNorm returns the Frobenius norm of R⁻¹.
func InverseNorm(r Dense) float64 {
	inverse := Identity(len(r))
	for i, unit := range inverse {
		inverse[i] = Forward(r, unit)
	}
	return inverse.Norm()
}

// Update returns the factor of RᵀR + xxᵀ, by Givens rotations.
func Update(r Dense, x []float64) Dense {
	u, x := r.Scaled(1), Convert[float64](x)
	for k, row := range u {
		h := math.Hypot(row[k], x[k])
		if h == 0 {
			continue
		}
		c, s := row[k]/h, x[k]/h
		for j := k; j < len(row); j++ {
			row[j], x[j] = c*row[j]+s*x[j], c*x[j]-s*row[j]
		}
	}
	return u
}

// Downdate returns the factor of RᵀR − xxᵀ by LINPACK's algorithm, and the margin
// α² = 1 − aᵀa. The factor is nil unless the margin is positive.
func Downdate(r Dense, x []float64) (u Dense, margin float64) {
	a := Forward(r, x)
	norm := Norm(a)
	margin = (1 - norm) * (1 + norm)
	if !(margin > 0) {
		return nil, margin
	}
	u = r.Scaled(1)
	alpha, z := math.Sqrt(margin), make([]float64, len(x))
	for k := len(u) - 1; k >= 0; k-- {
		h := math.Hypot(alpha, a[k])
		c, s, sign := alpha/h, a[k]/h, math.Copysign(1, u[k][k])
		for j := k; j < len(u); j++ {
			u[k][j], z[j] = sign*(c*u[k][j]-s*z[j]), c*z[j]+s*u[k][j]
		}
		alpha = h
	}
	return u, margin
}
