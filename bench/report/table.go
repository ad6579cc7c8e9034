//go:build peers

package main

import (
	"fmt"
	"strconv"
	"strings"
)

// A table is Markdown, a row at a time.
type table struct{ strings.Builder }

func newTable(headings ...string) *table {
	t := new(table)
	t.row(headings...)
	t.WriteString(strings.Repeat("| ---: ", len(headings)) + "|\n")
	return t
}

func (t *table) row(cells ...string) { t.WriteString("| " + strings.Join(cells, " | ") + " |\n") }

func whole(n int) string { return strconv.Itoa(n) }

// figure has three significant digits, or all those of a large number.
func figure(v float64) string {
	decimals := 0
	for limit := 99.95; v < limit && decimals < 4; limit /= 10 {
		decimals++
	}
	return strconv.FormatFloat(v, 'f', decimals, 64)
}

func (s seconds) micros(name string) string { return figure(1e6 * s[name]) }

// ratio is the time of a over that of b.
func (s seconds) ratio(a, b string) string {
	if s[a] > 10*s[b] {
		return fmt.Sprintf("%.0f", s[a]/s[b])
	}
	return fmt.Sprintf("%.2f", s[a]/s[b])
}
