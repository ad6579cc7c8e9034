// Package api stops compiling on the breaks that apidiff lets through.
package api

import "github.com/chol/chol"

// A new field breaks a literal without keys.
var (
	_ = chol.Factor[float64]{0, 0, nil, false, 0}
	_ = chol.LDL[float64]{0, 0, nil}
)

// A wider Float breaks the first function, and a narrower one the second.
func within[T chol.Float]()        { covers[T]() }
func covers[T float32 | float64]() { within[T]() }
