package manual

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var module = os.DirFS("../..")

func read(t *testing.T, file string) string {
	text, err := fs.ReadFile(module, file)
	require.NoError(t, err)
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

func glob(t *testing.T, patterns ...string) (files []string) {
	for _, pattern := range patterns {
		found, err := fs.Glob(module, pattern)
		require.NoError(t, err)
		require.NotEmpty(t, found, pattern)
		files = append(files, found...)
	}
	return files
}

// captures returns the first group of each match.
func captures(pattern *regexp.Regexp, text string) (groups []string) {
	for _, match := range pattern.FindAllStringSubmatch(text, -1) {
		groups = append(groups, match[1])
	}
	return groups
}

var (
	link       = regexp.MustCompile(`\]\(([^)\s:]+)\)`) // but not to another site
	heading    = regexp.MustCompile(`(?m)^#+ (.*)$`)
	inCode     = regexp.MustCompile("`([^`\n]+)`")
	codeBlock  = regexp.MustCompile("(?ms)^```.*?^```$")
	unanchored = regexp.MustCompile(`[^\pL\pN _-]`)
)

// anchors lists the names that GitHub gives to a page's headings.
func anchors(page string) (names []string) {
	for _, title := range captures(heading, page) {
		names = append(names, strings.ReplaceAll(unanchored.ReplaceAllString(strings.ToLower(title), ""), " ", "-"))
	}
	return names
}

func TestLinksLeadSomewhere(t *testing.T) {
	for _, page := range glob(t, "README.md", "docs/*.md", "docs/*/*.md") {
		prose := inCode.ReplaceAllString(codeBlock.ReplaceAllString(read(t, page), ""), "")
		for _, target := range captures(link, prose) {
			relative, anchor, _ := strings.Cut(target, "#")
			file := page
			if relative != "" {
				file = path.Join(path.Dir(page), relative)
			}
			_, err := fs.Stat(module, file)
			if assert.NoError(t, err, "%s links to %s", page, target) && anchor != "" {
				assert.Contains(t, anchors(read(t, file)), anchor, "%s links to %s", page, target)
			}
		}
	}
}

func TestReadmeListsEveryPageAndExample(t *testing.T) {
	readme := read(t, "README.md")
	for _, page := range glob(t, "docs/*.md") {
		assert.Contains(t, captures(link, readme), page)
	}
	for _, example := range glob(t, "examples/*") {
		assert.Contains(t, captures(inCode, readme), path.Base(example))
	}
}
