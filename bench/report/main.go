//go:build peers

// Report measures the library beside its peers. From the module's root,
//
//	go run -tags peers ./bench/report
//
// rewrites the tables and the plot of docs/performance.md. Given the names of
// tables, it prints those and writes nothing.
package main

import (
	"flag"
	"fmt"
	"log"
	"maps"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/klauspost/cpuid/v2"

	"github.com/chol/chol"
)

const page = "docs/performance.md"

var tables = map[string]func(*referee) string{
	"machine": machine, "eigen": againstEigen, "memory": againstMemory, "gonum": againstGonum,
	"lower": lowerLayout, "float32": singlePrecision, "paths": narrowerPaths, "awkward": awkwardInputs,
	"collector": collectorDelay, "rankk": rankK, "few": fewVectors, "afresh": breakEven, "workers": twoWorkers,
	"factorize": factorize, "solves": solves, "gonumchol": dropIn, "window": window, "plot": plot,
}

var chosenSizes []int

// sizes returns a table's usual orders, unless the command line gave others.
func sizes(usual ...int) []int {
	if chosenSizes != nil {
		return chosenSizes
	}
	return usual
}

func main() {
	log.SetFlags(0)
	flag.Func("n", "orders to measure, with commas between them", func(list string) error {
		for _, text := range strings.Split(list, ",") {
			n, err := strconv.Atoi(text)
			if err != nil || n < 2 {
				return fmt.Errorf("%q is not an order of 2 or more", text)
			}
			chosenSizes = append(chosenSizes, n)
		}
		return nil
	})
	flag.Parse()
	if flag.NArg() == 0 {
		if err := rewritePage(); err != nil {
			log.Fatal(err)
		}
		return
	}
	results := measure(flag.Args())
	for _, name := range flag.Args() {
		fmt.Println(results[name])
	}
}

func measure(names []string) map[string]string {
	for _, name := range names {
		if tables[name] == nil {
			log.Fatalf("no table is called %q: there are %v", name, slices.Sorted(maps.Keys(tables)))
		}
	}
	return inLaps(names)
}

// rewritePage replaces what stands between each pair of the page's markers.
func rewritePage() error {
	old, err := os.ReadFile(page)
	if err != nil {
		return fmt.Errorf("run this from the module's root: %w", err)
	}
	marked, names := regexp.MustCompile(`(?s)<!-- table (\w+) -->.*?<!-- end -->`), []string{"plot"}
	for _, match := range marked.FindAllStringSubmatch(string(old), -1) {
		names = append(names, match[1])
	}
	results := measure(names)
	text := marked.ReplaceAllStringFunc(string(old), func(section string) string {
		name := marked.FindStringSubmatch(section)[1]
		return fmt.Sprintf("<!-- table %s -->\n\n%s\n<!-- end -->", name, results[name])
	})
	if err := os.WriteFile(page, []byte(text), 0o644); err != nil {
		return err
	}
	return os.WriteFile(strings.TrimSuffix(page, "md")+"svg", []byte(results["plot"]), 0o644)
}

func machine(*referee) string {
	cpu := cpuid.CPU
	return fmt.Sprintf("%s (family %d, model %d), %d cores, %d KiB of L1 data cache, %d KiB of L2, %d MiB of L3. %s, kernel `%s`.\n",
		cpu.BrandName, cpu.Family, cpu.Model, runtime.NumCPU(), cpu.Cache.L1D>>10, cpu.Cache.L2>>10, cpu.Cache.L3>>20, runtime.Version(), chol.Kernel())
}
