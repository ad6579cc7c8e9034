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

// writePage measures every table, and replaces the page and the plot of the path in use.
func writePage(folder string, limit effort) error {
	if _, err := os.Stat(folder); err != nil {
		return fmt.Errorf("run this from the module's root: %w", err)
	}
	code, path := measuredCode(folder), chol.Kernel()
	results, laps := inLaps(tableNames(), limit)

	var page strings.Builder
	fmt.Fprintf(&page, "# Performance of the `%s` path\n\n", path)
	fmt.Fprintf(&page, "`bench/report` wrote this page from %s. Laps: %d. [Performance](../performance.md) has the method.\n\n", code, laps)
	fmt.Fprintf(&page, "%s\n![Time per element against n](%s.svg)\n", results["machine"], path)
	for _, chapter := range chapters {
		fmt.Fprintf(&page, "\n## %s\n", chapter)
		for _, name := range tableNames() {
			if t := tables[name]; t.chapter == chapter {
				fmt.Fprintf(&page, "\n### %s (`%s`)\n\n%s\n\n%s", t.title, name, t.caption, results[name])
			}
		}
	}
	return errors.Join(
		os.WriteFile(filepath.Join(folder, path+".md"), []byte(page.String()), 0o644),
		os.WriteFile(filepath.Join(folder, path+".svg"), []byte(results["plot"]), 0o644))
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
