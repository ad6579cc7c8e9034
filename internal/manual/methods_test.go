package manual

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chol/chol"
	"github.com/chol/chol/batch"
	"github.com/chol/chol/cchol"
)

// tableRows returns the cells of the table whose first heading is given, headings included.
func tableRows(t *testing.T, page, firstHeading string) (rows [][]string) {
	start := strings.Index(page, "\n| "+firstHeading+" |")
	require.GreaterOrEqual(t, start, 0, "no table starts with %q", firstHeading)
	table, _, _ := strings.Cut(page[start+1:], "\n\n")
	for line := range strings.Lines(table) {
		cells := strings.Split(line, "|")
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		rows = append(rows, cells[1:len(cells)-1])
	}
	return rows
}

func TestTableOfMethods(t *testing.T) {
	rows := tableRows(t, read(t, "docs/methods.md"), "method")
	for name, typ := range map[string]reflect.Type{
		"`chol.Factor`":    reflect.TypeFor[*chol.Factor[float64]](),
		"`chol.LDL`":       reflect.TypeFor[*chol.LDL[float64]](),
		"`chol.Trapezoid`": reflect.TypeFor[*chol.Trapezoid[float64]](),
		"`batch.Factors`":  reflect.TypeFor[*batch.Factors[float64]](),
		"`cchol.Factor`":   reflect.TypeFor[*cchol.Factor[complex128]](),
	} {
		column := slices.Index(rows[0], name)
		require.Positive(t, column, name)
		var inTheCode, inTheTable []string
		for i := range typ.NumMethod() {
			inTheCode = append(inTheCode, typ.Method(i).Name)
		}
		for _, row := range rows {
			if row[column] == "✓" {
				inTheTable = append(inTheTable, captures(inCode, row[0])...)
			}
		}
		assert.ElementsMatch(t, inTheCode, inTheTable, name)
	}
}
