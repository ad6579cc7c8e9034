//go:build peers

// Package native is the C++ side of package peers, built for this CPU. It imports
// nothing, so that a change to the library does not compile Eigen again.
package native

// #cgo CXXFLAGS: -O3 -march=native -DNDEBUG -I/usr/include/eigen3
// #cgo LDFLAGS: -lopenblas -lqrupdate
import "C"
