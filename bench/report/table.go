//go:build peers

package main

import (
	"fmt"
	"maps"
	"slices"
)

// A table registers itself from the init function of its own file.
type table struct {
	name    string  // on the command line
	chapter chapter // none for a table that the page places itself
	title   string
	caption string // true on any machine

	// measure returns Markdown. It is called once in each lap, and must hold the same
	// races in the same order each time. A lap should take a second or two.
	measure func(*referee) string
	once    bool // measure holds no race, so more laps would add nothing
}

type chapter string

const (
	rankOneChapter    chapter = "Rank one"
	rankKChapter      chapter = "Rank k"
	methodsChapter    chapter = "Other methods"
	packagesChapter   chapter = "Other packages"
	conditionsChapter chapter = "Other conditions"
)

// chapters is their order on the page. Within one, the tables go by name.
var chapters = []chapter{rankOneChapter, rankKChapter, methodsChapter, packagesChapter, conditionsChapter}

var tables = map[string]table{}

func register(t table) {
	if _, taken := tables[t.name]; taken {
		panic(fmt.Sprintf("two tables are called %q", t.name))
	}
	tables[t.name] = t
}

func tableNames() []string { return slices.Sorted(maps.Keys(tables)) }

var chosenSizes []int

// sizes returns a table's usual orders, unless the command line gave others.
func sizes(usual ...int) []int {
	if chosenSizes != nil {
		return chosenSizes
	}
	return usual
}
