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
	"factorize": factorize, "solves": solves, "gonumchol": dropIn, "window": window,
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
	for _, name := range flag.Args() {
		fmt.Println(measure(name))
	}
	if flag.NArg() == 0 {
		if err := rewritePage(); err != nil {
			log.Fatal(err)
		}
	}
}

func measure(name string) string {
	if tables[name] == nil {
		log.Fatalf("no table is called %q: there are %v", name, slices.Sorted(maps.Keys(tables)))
	}
	return inLaps(tables[name])
}

// rewritePage replaces what stands between each pair of the page's markers.
func rewritePage() error {
	text, err := os.ReadFile(page)
	if err != nil {
		return fmt.Errorf("run this from the module's root: %w", err)
	}
	marked := regexp.MustCompile(`(?s)<!-- table (\w+) -->.*?<!-- end -->`)
	text = marked.ReplaceAllFunc(text, func(old []byte) []byte {
		name := string(marked.FindSubmatch(old)[1])
		log.Println("measuring", name)
		return fmt.Appendf(nil, "<!-- table %s -->\n\n%s\n<!-- end -->", name, measure(name))
	})
	if err := os.WriteFile(page, text, 0o644); err != nil {
		return err
	}
	return os.WriteFile(strings.TrimSuffix(page, "md")+"svg", []byte(inLaps(plot)), 0o644)
}

func machine(*referee) string {
	cpu := cpuid.CPU
	return fmt.Sprintf("%s (family %d, model %d), %d cores, %d KiB of L1 data cache, %d KiB of L2, %d MiB of L3. %s, kernel `%s`.\n",
		cpu.BrandName, cpu.Family, cpu.Model, runtime.NumCPU(), cpu.Cache.L1D>>10, cpu.Cache.L2>>10, cpu.Cache.L3>>20, runtime.Version(), chol.Kernel())
}
