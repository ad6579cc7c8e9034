//go:build peers

package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/chol/chol"
)

var errUnsteady = errors.New("the machine's speed was too unsteady")

// writePage measures every table, and replaces the page and the plot of the path in use.
// If the run was too unsteady, it prints the page and writes nothing.
func writePage(folder string, limit effort) error {
	if _, err := os.Stat(folder); err != nil {
		return fmt.Errorf("run this from the module's root: %w", err)
	}
	code, path := measuredCode(folder), chol.Kernel()
	measured := measureTables(tableNames(), limit)
	page := measured.page(code, path)
	if unsteady, races := measured.unsteadyRaces(measured.names...); float64(unsteady) > mostUnsteady*float64(races) {
		fmt.Print(page)
		return fmt.Errorf("%w in %d of %d races, so no file was written: stop other work, or raise -retry", errUnsteady, unsteady, races)
	}
	return errors.Join(
		os.WriteFile(filepath.Join(folder, path+".md"), []byte(page), 0o644),
		os.WriteFile(filepath.Join(folder, path+".svg"), []byte(measured.results["plot"]), 0o644))
}

func (r *run) page(code, path string) string {
	var page strings.Builder
	unsteady, races := r.unsteadyRaces(r.names...)
	fmt.Fprintf(&page, "# Performance of the `%s` path\n\n", path)
	fmt.Fprintf(&page, "`bench/report` wrote this page from %s. Laps: %d. The machine ran at a steady speed for %d of the %d races. "+
		"[Performance](../performance.md) has the method.\n\n", code, r.laps, races-unsteady, races)
	fmt.Fprintf(&page, "%s\n![Time per element against n](%s.svg)\n%s", r.results["machine"], path, r.warning("plot"))
	for _, chapter := range chapters {
		fmt.Fprintf(&page, "\n## %s\n", chapter)
		for _, name := range r.names {
			if t := tables[name]; t.chapter == chapter {
				fmt.Fprintf(&page, "\n### %s (`%s`)\n\n%s\n\n%s%s", t.title, name, t.caption, r.results[name], r.warning(name))
			}
		}
	}
	return page.String()
}

// warning is a line to put under a table that has unsteady races, and is empty otherwise.
func (r *run) warning(name string) string {
	unsteady, races := r.unsteadyRaces(name)
	if unsteady == 0 {
		return ""
	}
	return fmt.Sprintf("\nThe machine was unsteady in %d of the %d races above, so some of the times may be too long.\n", unsteady, races)
}

// measuredCode names the commit that is checked out. Changes to the pages do not count.
func measuredCode(pages string) string {
	commit, err := exec.Command("git", "rev-parse", "--short", "HEAD").Output()
	if err != nil {
		return "an unknown commit"
	}
	code := fmt.Sprintf("commit `%s`", strings.TrimSpace(string(commit)))
	if changes, _ := exec.Command("git", "status", "--porcelain", "--", ":!"+pages).Output(); len(changes) > 0 {
		code += " with uncommitted changes"
	}
	return code
}
