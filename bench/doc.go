// Package bench holds the benchmarks. Their names are key=value pairs, which
// benchstat can split:
//
//	go test -bench . ./bench
//
// The build tag peers adds Eigen, qrupdate, OpenBLAS and the limits of the memory,
// which need cgo and Debian's libeigen3-dev, libqrupdate-dev and libopenblas-dev.
package bench
