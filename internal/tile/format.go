package tile

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

const (
	// A factor of an order up to mostShown is printed whole.
	mostShown = 10

	// Of a larger one, cornerShown rows and columns are printed at each end.
	cornerShown = 4

	// omitted stands for the other rows or columns in a list of indices.
	omitted = -1
)

// Format lays out a triangle of order n for people to read: a heading, and then a line for
// each row of the storage. element(i, j) is the text of the stored element in row i and
// column j, and is called only within the triangle.
func Format(n int, lower bool, element func(i, j int) string) string {
	indices := shownIndices(n)
	cells, widths := make([][]string, len(indices)), make([]int, len(indices))
	for row, i := range indices {
		for col, j := range indices {
			var cell string
			switch {
			case lower && col > row, !lower && col < row:
				// The other triangle stays blank.
			case i == omitted || j == omitted:
				cell = "..."
			default:
				cell = element(i, j)
			}
			cells[row] = append(cells[row], cell)
			widths[col] = max(widths[col], utf8.RuneCountInString(cell))
		}
	}

	name := "R"
	if lower {
		name = "L"
	}
	lines := []string{fmt.Sprintf("%s (%d×%d)", name, n, n)}
	for _, row := range cells {
		var line string
		for col, cell := range row {
			line += fmt.Sprintf("  %*s", widths[col], cell)
		}
		lines = append(lines, strings.TrimRight(line, " "))
	}
	return strings.Join(lines, "\n")
}

func shownIndices(n int) (indices []int) {
	for i := 0; i < n; i++ {
		if n > mostShown && i == cornerShown {
			indices = append(indices, omitted)
			i = n - cornerShown
		}
		indices = append(indices, i)
	}
	return indices
}
