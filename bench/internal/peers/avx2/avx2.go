//go:build peers

// Package avx2 is Eigen built for AVX2 and nothing wider, for package peers to call.
package avx2

// #cgo CXXFLAGS: -O3 -DNDEBUG -I/usr/include/eigen3
// #cgo amd64 CXXFLAGS: -march=haswell -mtune=native
import "C"
