package lsq

import (
	"encoding/binary"
	"math"
)

const wordSize = 8

// A codec appends fields to body, or takes them from its front. It keeps the first error.
type codec struct {
	reading bool
	version uint32
	body    []byte
	err     error
}

func (c *codec) require(ok bool, name string) {
	if !ok && c.err == nil {
		c.err = damaged("%s is out of range", name)
	}
}

func (c *codec) word(v uint64) uint64 {
	if !c.reading {
		c.body = binary.LittleEndian.AppendUint64(c.body, v)
		return v
	}
	c.require(len(c.body) >= wordSize, "the length")
	if c.err != nil {
		return 0
	}
	v, c.body = binary.LittleEndian.Uint64(c.body), c.body[wordSize:]
	return v
}

func (c *codec) whole(name string, v, most int64) int64 {
	word := c.word(uint64(v))
	c.require(word <= uint64(most), name)
	if c.err != nil {
		return 0
	}
	return int64(word)
}

func (c *codec) index(name string, v *int, most int) { *v = int(c.whole(name, int64(*v), int64(most))) }

func (c *codec) flag(name string, v *bool) {
	var word int64
	if *v {
		word = 1
	}
	*v = c.whole(name, word, 1) == 1
}

type interval struct{ least, most float64 }

var (
	finite      = interval{-math.MaxFloat64, math.MaxFloat64}
	nonNegative = interval{0, math.MaxFloat64}
	fraction    = interval{0, 1}
	atLeastOne  = interval{1, math.MaxFloat64}
)

func (c *codec) number(name string, v *float64, within interval) {
	value := math.Float64frombits(c.word(math.Float64bits(*v)))
	c.require(within.least <= value && value <= within.most, name)
	if c.reading {
		*v = value
	}
}

func (c *codec) numbers(name string, list []float64, within interval) {
	for i := range list {
		c.number(name, &list[i], within)
	}
}
