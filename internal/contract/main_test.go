package contract

import (
	"flag"
	"testing"
)

// sizes has a factor of one element, a tiny one, one with every kind of tail, and
// one of several blocks.
var sizes = []int{1, 3, 47, 139}

func TestMain(m *testing.M) {
	flag.Parse()
	if testing.Short() {
		sizes = []int{1, 3, 27, 103}
	}
	m.Run()
}
