package move

// Only tests and benchmarks change these.
var (
	MostPlainAppend = 12
	mostSmallOrder  = 192
	fewRotated      = 640
)

const PlainAppendRoom = 16
