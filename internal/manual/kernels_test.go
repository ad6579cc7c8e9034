package manual

import (
	"fmt"
	"maps"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

var (
	comment    = regexp.MustCompile(`//.*|/\*.*?\*/`)
	definition = regexp.MustCompile(`(?m)^#define (\w+)`)
	removal    = regexp.MustCompile(`(?m)^#undef (\w+)`)
	macro      = regexp.MustCompile(`\b([A-Z][A-Z0-9_]*)\b`)

	// A file that is named after an instruction set extends the vocabulary, and is no body.
	forOneSet = regexp.MustCompile(`amd64|arm64|avx|neon`)

	// The page shortens a list of numbered words, as in `A0`–`A3`.
	numbered = regexp.MustCompile("`([A-Z_]+)0`–`[A-Z_]+([0-9]+)`")
)

func vocabularyFiles(t *testing.T) []string {
	return glob(t, "asm/amd64/*.h", "asm/arm64/*.h", "asm/loops/*.h")
}

func code(t *testing.T, file string) string { return comment.ReplaceAllString(read(t, file), "") }

// vocabulary returns the macros that outlive the files that define them.
func vocabulary(t *testing.T) map[string]bool {
	words := map[string]bool{}
	for _, file := range vocabularyFiles(t) {
		text := code(t, file)
		private := captures(removal, text)
		for _, word := range captures(definition, text) {
			if !slices.Contains(private, word) {
				words[word] = true
			}
		}
	}
	return words
}

// users gives, for each macro, a file that uses it other than to define or undefine it.
func users(t *testing.T, files []string) map[string]string {
	user := map[string]string{}
	for _, file := range files {
		text := removal.ReplaceAllString(definition.ReplaceAllString(code(t, file), ""), "")
		for _, word := range captures(macro, text) {
			user[word] = file
		}
	}
	return user
}

func listedWords(t *testing.T) (words []string) {
	for _, row := range tableRows(t, read(t, "docs/kernels.md"), "words") {
		for _, span := range captures(inCode, row[0]) {
			word, _, _ := strings.Cut(span, "(")
			words = append(words, word)
		}
		for _, match := range numbered.FindAllStringSubmatch(row[0], -1) {
			last, _ := strconv.Atoi(match[2])
			for i := 1; i < last; i++ {
				words = append(words, fmt.Sprint(match[1], i))
			}
		}
	}
	return words
}

func TestVocabularyIsListedAndUsed(t *testing.T) {
	shared, all := vocabularyFiles(t), glob(t, "asm/*/*.h", "*.s", "*/*.s", "internal/*/*.s")
	bodies := slices.DeleteFunc(slices.Clone(all), func(file string) bool {
		return slices.Contains(shared, file) || forOneSet.MatchString(path.Base(file))
	})
	defined, listed := vocabulary(t), listedWords(t)
	inBodies, inShared, anywhere := users(t, bodies), users(t, shared), users(t, all)
	for _, word := range slices.Sorted(maps.Keys(defined)) {
		if inBodies[word] != "" && !slices.Contains(listed, word) {
			t.Errorf("%s uses %s, which docs/kernels.md does not list", inBodies[word], word)
		}
		if anywhere[word] == "" {
			t.Errorf("nothing uses %s: delete it", word)
		}
	}
	for _, word := range listed {
		if !defined[word] && inShared[word] == "" {
			t.Errorf("docs/kernels.md lists %s, which is not in the vocabulary", word)
		}
	}
}

func TestEveryFolderOfBodiesIsListed(t *testing.T) {
	var listed []string
	for _, row := range tableRows(t, read(t, "docs/kernels.md"), "package") {
		listed = append(listed, captures(inCode, row[2])...)
	}
	folders := map[string]bool{}
	for _, file := range glob(t, "asm/*/*.h") {
		if !slices.Contains(vocabularyFiles(t), file) {
			folders[path.Dir(file)] = true
		}
	}
	assert.ElementsMatch(t, slices.Collect(maps.Keys(folders)), listed)
}
