// Package bench holds the benchmarks. Their names are key=value pairs, which
// benchstat can split:
//
//	go test -bench . ./bench
//
// The build tag peers adds Eigen, qrupdate and the limits of the memory, which
// need cgo and Debian's libeigen3-dev and libqrupdate-dev.
package bench
