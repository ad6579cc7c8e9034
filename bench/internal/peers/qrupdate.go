//go:build peers

package peers

// int qrupdate(double *data, int n, const double *x, double sigma, long repeats);
// void repeat_dchshx(double *data, int n, int from, int to, long repeats);
// int repeat_dchdex_dchinx(double *data, int n, int count, int j, const double *column, long repeats, long spent[2]);
import "C"

import (
	"time"

	"github.com/chol/chol/bench/internal/work"
)

// Qrupdate repeats dch1up or dch1dn, by the sign of sigma, on the lower triangle.
func Qrupdate(p *problem, sigma float64) work.Loop {
	return func(repeats int) {
		mustSucceed("qrupdate", C.qrupdate(first(p.Data), C.int(p.N), first(p.X), C.double(sigma), C.long(repeats)))
	}
}

// Dchshx is Copies.Move by qrupdate, for lower factors.
func Dchshx(c *work.Copies[float64], from, to int) work.Loop {
	return func(repeats int) {
		C.repeat_dchshx(first(c.Data), C.int(c.N), C.int(from+1), C.int(to+1), C.long(repeats))
	}
}

// DchdexAndDchinx is Copies.DeleteAndInsert by qrupdate, for lower factors.
func DchdexAndDchinx(c *work.Copies[float64], i int) work.RoundTrip {
	return func(repeats int) (there, back time.Duration) {
		var spent [2]C.long
		mustSucceed("dchinx", C.repeat_dchdex_dchinx(first(c.Data), C.int(c.N), C.int(c.Count), C.int(i+1), first(c.Column(i)), C.long(repeats), &spent[0]))
		return time.Duration(spent[0]), time.Duration(spent[1])
	}
}
