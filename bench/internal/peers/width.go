//go:build peers

package peers

// int vector_bits(void);
import "C"

// VectorBits returns the width of the vectors that Eigen and the passes were built for.
func VectorBits() int { return int(C.vector_bits()) }
