//go:build peers

package peers

// double read_pass(double *data, long n, int rows, long repeats);
// void in_place_pass(double *data, long n, int rows, double one, long repeats);
// double fused_flops(double half, long flops);
import "C"

import "github.com/chol/chol/bench/internal/work"

// PassRows lists how many rows a pass can take at once. The limit is the fastest.
var PassRows = []int{1, 4, 8}

// ReadPass repeats a sum of the upper triangle.
func ReadPass(p *problem, rows int) work.Loop {
	return func(repeats int) { C.read_pass(first(p.Data), C.long(p.N), C.int(rows), C.long(repeats)) }
}

// InPlacePass repeats a multiplication of the upper triangle by 1.
func InPlacePass(p *problem, rows int) work.Loop {
	return func(repeats int) { C.in_place_pass(first(p.Data), C.long(p.N), C.int(rows), 1, C.long(repeats)) }
}

// Flops repeats that many flops of independent FMAs on the widest vectors.
func Flops(count int) work.Loop {
	return func(repeats int) { C.fused_flops(0.5, C.long(count*repeats)) }
}
