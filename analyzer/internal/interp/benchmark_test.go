package interp_test

import (
	"fmt"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	sitter "github.com/tree-sitter/go-tree-sitter"
	python "github.com/tree-sitter/tree-sitter-python/bindings/go"
	typescript "github.com/tree-sitter/tree-sitter-typescript/bindings/go"
	"go.yaml.in/yaml/v3"
	"golang.org/x/tools/txtar"

	"github.com/alps-project/alps/analyzer"
)

// application writes a service from testdata many times over, with one serverless.yml, and returns the files that an analysis parses.
func application(b *testing.B, language string, services int) (dir string, sources []string) {
	archive, err := txtar.ParseFile("testdata/benchmark/" + language + ".txt")
	if err != nil {
		b.Fatal(err)
	}
	dir = b.TempDir()
	header, function, _ := strings.Cut(string(archive.Comment), "functions:\n")
	files := map[string]string{"serverless.yml": header + "functions:\n"}
	for i := range services {
		number := strings.NewReplacer("NNN", fmt.Sprint(i))
		files["serverless.yml"] += number.Replace(function)
		for _, file := range archive.Files {
			files[number.Replace(file.Name)] = number.Replace(string(file.Data))
		}
	}
	for name, content := range files {
		name = filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
			b.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(content), 0o644); err != nil {
			b.Fatal(err)
		}
		if slices.Contains([]string{".ts", ".py", ".go", ".yml"}, filepath.Ext(name)) {
			sources = append(sources, name)
		}
	}
	return dir, sources
}

// parseOnly reads and parses each file with the bare parser, and keeps nothing.
func parseOnly(b *testing.B, sources []string) {
	grammars := map[string]*sitter.Language{".ts": sitter.NewLanguage(typescript.LanguageTypescript()), ".py": sitter.NewLanguage(python.Language())}
	p := sitter.NewParser()
	defer p.Close()
	for _, name := range sources {
		source, err := os.ReadFile(name)
		if grammar := grammars[filepath.Ext(name)]; err == nil && grammar != nil {
			err = p.SetLanguage(grammar)
			p.Parse(source, nil).Close()
		} else if err == nil && filepath.Ext(name) == ".yml" {
			err = yaml.Unmarshal(source, new(yaml.Node))
		} else if err == nil {
			_, err = parser.ParseFile(token.NewFileSet(), name, source, 0)
		}
		if err != nil {
			b.Fatal(err)
		}
	}
}

// usage is processor time, on all cores, and the bytes that Go allocates.
type usage struct{ seconds, bytes float64 }

// measure gives the usage of one run out of several. A short run alone would end before the collector had come for its garbage.
func measure(runs float64, work func()) usage {
	read := func() usage {
		var system syscall.Rusage
		var memory runtime.MemStats
		_ = syscall.Getrusage(syscall.RUSAGE_SELF, &system)
		runtime.ReadMemStats(&memory)
		return usage{time.Duration(system.Utime.Nano() + system.Stime.Nano()).Seconds(), float64(memory.TotalAlloc)}
	}
	runtime.GC()
	before := read()
	for range int(runs) {
		work()
	}
	after := read()
	return usage{(after.seconds - before.seconds) / runs, (after.bytes - before.bytes) / runs}
}

// BenchmarkAnalysis compares all of [analyzer.Analyze], discovery included, with parsing, and with a tenth of the source.
func BenchmarkAnalysis(b *testing.B) {
	const services = 20
	for _, language := range []string{"typescript", "python", "go"} {
		b.Run(language, func(b *testing.B) {
			analyze := func(dir string, functions int) {
				result, err := analyzer.Analyze(b.Context(), dir, analyzer.Options{})
				if err != nil || len(result.Functions) != functions || len(result.Functions[0].Permissions) != 6 || len(result.Functions[0].Findings) > 0 {
					b.Fatalf("%.2000v, %v", fmt.Sprint(result), err)
				}
			}
			smallDir, _ := application(b, language, services)
			largeDir, sources := application(b, language, 10*services)
			analyze(smallDir, services) // The models and the catalog load once.
			rounds := map[string][]float64{}
			for b.Loop() {
				small := measure(20, func() { analyze(smallDir, services) })
				large := measure(2, func() { analyze(largeDir, 10*services) })
				parsing := measure(6, func() { parseOnly(b, sources) })
				for unit, figure := range map[string]float64{
					"cpu-ms/function": 1000 * large.seconds / (10 * services), "x-parsing": large.seconds / parsing.seconds,
					"x-time-at-10x": large.seconds / small.seconds, "x-memory-at-10x": large.bytes / small.bytes,
				} {
					rounds[unit] = append(rounds[unit], figure)
				}
			}
			b.ReportMetric(0, "ns/op")
			for unit, figures := range rounds {
				b.ReportMetric(slices.Sorted(slices.Values(figures))[len(figures)/2], unit)
			}
		})
	}
}
