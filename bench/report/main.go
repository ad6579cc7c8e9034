//go:build peers

// Report measures the library beside its peers. From the module's root,
//
//	go run -tags peers ./bench/report
//
// writes the page and the plot of the kernel path in use, in docs/performance, unless
// the machine's speed was too unsteady.
// Given the names of tables, it prints those and writes nothing.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"strconv"
	"strings"
	"time"
)

func main() {
	log.SetFlags(0)
	var limit effort
	flag.IntVar(&limit.laps, "laps", 20, "times that each table is measured, at most")
	flag.DurationVar(&limit.time, "time", 4*time.Minute, "no lap is begun that would end later than this")
	flag.DurationVar(&limit.retry, "retry", time.Minute, "how long a page's unsteady races are repeated after the laps, at most")
	flag.Func("n", "orders to measure, with commas between them", chooseSizes)
	flag.Usage = func() {
		log.Printf("usage: report [flags] [table ...]\nNamed tables are printed, and no file is written. They are %v.", tableNames())
		flag.PrintDefaults()
	}
	flag.Parse()
	if err := report(flag.Args(), limit); err != nil {
		log.Fatal(err)
	}
}

func chooseSizes(list string) error {
	for text := range strings.SplitSeq(list, ",") {
		n, err := strconv.Atoi(text)
		if err != nil || n < 2 {
			return fmt.Errorf("%q is not an order of 2 or more", text)
		}
		chosenSizes = append(chosenSizes, n)
	}
	return nil
}

func report(names []string, limit effort) error {
	for _, name := range names {
		if _, known := tables[name]; !known {
			return fmt.Errorf("no table is called %q: there are %v", name, tableNames())
		}
	}
	if len(names) == 0 && chosenSizes != nil {
		return errors.New("-n needs the name of a table, since a page has the usual orders")
	}
	if err := useBestOpenBLAS(); err != nil {
		return err
	}
	if len(names) == 0 {
		return writePage("docs/performance", limit)
	}
	limit.retry = 0
	measured := measureTables(names, limit)
	for _, name := range names {
		fmt.Println(measured.results[name] + measured.warning(name))
	}
	return nil
}
