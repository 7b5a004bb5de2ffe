package locate

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/alps-project/alps/analyzer/internal/folder"
)

// Language is as an analysis names it.
type Language string

// The languages. TypeScript counts as JavaScript.
const (
	JavaScript Language = "javascript"
	Python     Language = "python"
	Go         Language = "go"
)

// extensions puts TypeScript first, because JavaScript beside it is its compiler's output.
var extensions = map[Language][]string{
	JavaScript: {".ts", ".mts", ".cts", ".tsx", ".js", ".mjs", ".cjs", ".jsx"},
	Python:     {".py"},
	Go:         {".go"},
}

// LanguageOf returns the language of a source file, or "" for any other file.
func LanguageOf(file string) Language {
	for language, known := range extensions {
		if slices.Contains(known, path.Ext(file)) && !strings.HasSuffix(file, ".d.ts") {
			return language
		}
	}
	return ""
}

var (
	testFile    = regexp.MustCompile(`(^|/)(test_[^/]*\.py|conftest\.py)$|[._](test|spec|stories)\.\w+$`)
	testFolders = []string{"test", "tests", "__tests__", "__mocks__", "testdata", "fixtures", "e2e", "coverage"}
	// outputFolder matches the folders that builds write to.
	outputFolder = regexp.MustCompile(`^(_?dist|_?build|built|bin|out|output|target|compiled|bundles?|packages?d|artifacts?|cdk\.out|\.[\w-]+)$`)
)

func isTest(file string) bool {
	return hasAny(file, "test", "spec", "stories") && testFile.MatchString(file)
}

// hasAny spares most names an expression, which is slow to search with.
func hasAny(name string, words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(name, word) })
}

func inTestFolder(file string) bool {
	for name := range strings.SplitSeq(path.Dir(file), "/") {
		if slices.Contains(testFolders, name) {
			return true
		}
	}
	return false
}

func isOutput(name string) bool {
	return slices.ContainsFunc(strings.Split(name, "/"), outputFolder.MatchString)
}

func stem(file string) string { return strings.TrimSuffix(path.Base(file), path.Ext(file)) }

// OwnSource returns the source files that are neither tests, installed nor built from others.
func (l *Locator) OwnSource() []string {
	if l.own == nil {
		l.own = l.findOwnSource()
	}
	return slices.Clone(l.own)
}

func (l *Locator) findOwnSource() []string {
	own, built, installed := []string{}, []string{}, l.installed()
	for _, file := range l.files {
		switch language := LanguageOf(file); {
		case language == "", isTest(file), inTestFolder(file):
		case language == Python && slices.ContainsFunc(folder.Ancestors(strings.TrimSuffix(file, ".py")), func(name string) bool { return installed[name] }):
		case language == JavaScript && (isOutput(path.Dir(file)) || l.hasTypeScriptNamesake(file) && l.compiledFrom(file) != ""):
			built = append(built, file)
		default:
			own = append(own, file)
		}
	}
	if len(own) == 0 {
		return built
	}
	return own
}

// hasTypeScriptNamesake spares most files the search for their source.
func (l *Locator) hasTypeScriptNamesake(file string) bool {
	return slices.ContainsFunc(l.byStem[stem(file)], func(other string) bool { return strings.Contains(path.Ext(other), "ts") })
}

var distribution = regexp.MustCompile(`^(.*/)?(?:python_)?(\w+)-[^/]*\.(?:dist|egg)-info/`)

// installed returns the paths of the packages that pip has put among the source, as it does for a layer or an archive.
func (l *Locator) installed() map[string]bool {
	packages := map[string]bool{}
	for _, file := range l.files {
		if !strings.Contains(file, "-info/") {
			continue
		}
		if match := distribution.FindStringSubmatch(file); match != nil {
			packages[match[1]+strings.ToLower(match[2])] = true
		}
	}
	return packages
}

// plainName matches the names of files and folders that say nothing about what is in them.
var plainName = regexp.MustCompile(`^(index|main|app|handler|lambda|lambda_function|lambda_handler|function|__init__|src|cmd|bootstrap|server|\.)$`)

// NameOf returns the nearest part of a file's path that can name a function, or "".
func NameOf(file string) string {
	for _, name := range folder.Ancestors(strings.TrimSuffix(file, path.Ext(file))) {
		if base := path.Base(name); !plainName.MatchString(base) {
			return base
		}
	}
	return ""
}

// letters returns a name without its case and punctuation, so that get-user and GetUser are equal.
func letters(name string) string {
	return strings.ToLower(punctuation.ReplaceAllString(name, ""))
}

var punctuation = regexp.MustCompile(`[^\pL\pN]+`)

// best returns the one candidate with the highest score above zero, or "" if there is no single one.
func best(candidates []string, score func(string) int) string {
	winner, top := "", 0
	for _, candidate := range candidates {
		if points := score(candidate); points > top {
			winner, top = candidate, points
		} else if points == top {
			winner = ""
		}
	}
	return winner
}

// resemblance scores how well a file's path fits the names, of which the earlier weigh more.
// A name counts where it is a part of the path, or several parts in a row.
func resemblance(file string, names []string) int {
	parts := strings.Split(strings.TrimSuffix(file, path.Ext(file)), "/")
	score := 0
	for _, name := range names {
		score *= 2
		name = strings.TrimSuffix(strings.TrimSuffix(letters(name), "function"), "lambda")
		for from := range parts {
			for to := from + 1; to <= len(parts); to++ {
				if name != "" && strings.TrimSuffix(strings.TrimSuffix(letters(strings.Join(parts[from:to], "")), "function"), "lambda") == name {
					score |= 1
				}
			}
		}
	}
	return score
}

// Mentions reports whether any of the names holds the name of that folder.
func Mentions(dir string, names ...string) bool {
	own := letters(NameOf(dir))
	return own != "" && slices.ContainsFunc(names, func(name string) bool { return strings.Contains(letters(name), own) })
}
