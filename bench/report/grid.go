//go:build peers

package main

import (
	"fmt"
	"strconv"
	"strings"
)

// A grid is a table in Markdown, a row at a time.
type grid struct{ strings.Builder }

func newGrid(headings ...string) *grid {
	t := new(grid)
	t.row(headings...)
	t.WriteString(strings.Repeat("| ---: ", len(headings)) + "|\n")
	return t
}

func (t *grid) row(cells ...string) { t.WriteString("| " + strings.Join(cells, " | ") + " |\n") }

func whole(n int) string { return strconv.Itoa(n) }

// figure has three significant digits, or all those of a large number.
func figure(v float64) string {
	decimals := 0
	for limit := 99.95; v < limit && decimals < 4; limit /= 10 {
		decimals++
	}
	return strconv.FormatFloat(v, 'f', decimals, 64)
}

// absent stands for a contestant that did not race.
const absent = "–"

func (s seconds) micros(name string) string { return s.in(1e-6, name) }

func (s seconds) nanos(name string) string { return s.in(1e-9, name) }

func (s seconds) in(unit float64, name string) string {
	if s[name] == 0 {
		return absent
	}
	return figure(s[name] / unit)
}

// per shares each time among the count of calls that one repeat makes.
func (s seconds) per(count int) seconds {
	each := seconds{}
	for name, time := range s {
		each[name] = time / float64(count)
	}
	return each
}

// ratio is the time of a over that of b.
func (s seconds) ratio(a, b string) string {
	if s[a] == 0 || s[b] == 0 {
		return absent
	}
	if s[a] > 10*s[b] {
		return fmt.Sprintf("%.0f", s[a]/s[b])
	}
	return fmt.Sprintf("%.2f", s[a]/s[b])
}
