package rankk

import (
	"math/bits"

	"github.com/chol/chol/internal/num"
	"github.com/chol/chol/internal/schedule"
)

// The thresholds of speed. BenchmarkRoutes times each variable's route against its absence,
// and is the only code that changes them.
var (
	// mostSwept is the most vectors that take the sweep of few.go. Its kernels hold mostFew.
	mostSwept = mostFew

	// mostMixed is the most vectors of both signs that share one group.
	mostMixed = groupLimit
)

const (
	// chunkBytes is the part of the first-level cache that a group's vectors take: half of
	// 32 KiB. The rest is for the rows of R, the records and the journal.
	chunkBytes = 16 << 10

	// groupLimit is the most vectors in one reflection. More would not fit in chunkBytes
	// beside leastChunkBytes of columns.
	groupLimit = 64

	// leastChunkBytes is a block's 32 columns of float64, and the widest tile of any kernel.
	leastChunkBytes = 256

	// loadedAtOnce is few enough vectors for the hardware to prefetch them all, and for
	// a chunk of each to be within the budget of a call.
	loadedAtOnce = 8

	// vectorsPerPart is how many vectors a change in parts copies at once. It is several
	// groups, so that they share each trip through the factor.
	vectorsPerPart = 8 * groupLimit

	// The kernels prefetch the journal this far ahead of their stores. Along an upper factor
	// that is two of the widest AVX2 tiles, and up to eight are no faster. Down a lower
	// factor it is one panel.
	upperJournalLeadBytes = 768
	lowerJournalLead      = schedule.BlockRows * schedule.BlockRows
)

// chunkWidth returns the columns in a chunk, a power of two.
func chunkWidth[T num.Float](vectors int) int {
	vectors = min(groupLimit, max(2, vectors))
	return max(leastChunkBytes, chunkBytes>>bits.Len(uint(vectors-1))) / num.SizeOf[T]()
}
