package analyzer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/alps-project/alps/analyzer/internal/discover"
	"github.com/alps-project/alps/analyzer/internal/discover/declared"
	"github.com/alps-project/alps/analyzer/internal/folder"
	"github.com/alps-project/alps/analyzer/internal/interp"
	"github.com/alps-project/alps/analyzer/internal/rules"
)

// Options narrows an analysis. The zero value discovers every function.
type Options struct {
	// Entry is one source file, relative to the folder. Without a Handler it is run whole, as a program.
	Entry string
	// Handler is the exported or registered name in Entry, or "main" for a Go program.
	Handler string
	// Name is what Entry's function goes by, in the result and in alps.yaml. Empty means the name that is found.
	Name string
	// Functions keeps only the discovered functions of these names.
	Functions []string
	// Stage is the Serverless Framework stage. Empty means the file's default.
	Stage string
	// Params gives values to what deployment files leave open: CloudFormation
	// parameters, Terraform variables, and Serverless options, params and environment variables.
	Params map[string]string
	// CallPaths fills in [Permission.Path].
	CallPaths bool
}

// Analyze works out what the functions in dir need. It reads nothing outside dir.
//
// A function that cannot be analysed is returned with a finding, and the rest
// go on: see [Function.Incomplete]. An error means bad options or an unreadable folder.
func Analyze(ctx context.Context, dir string, options Options) (*Result, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	fsys, err := folder.Open(dir)
	if err != nil {
		return nil, err
	}
	defer func() { _ = fsys.Close() }()
	listing, err := folder.List(ctx, fsys)
	if err != nil && options.Entry == "" {
		return nil, fmt.Errorf("%s: %w", dir, err)
	}
	input := declared.Input{FS: fsys, Files: listing.Files, Stage: options.Stage, Params: options.Params}
	a := analysis{options: options, project: interp.NewProject(fsys), digests: newDigests(fsys), book: ruleBook{used: map[Site]bool{}}}
	if a.book.rules, err = rules.Read(fsys); err != nil {
		return nil, err
	}
	if options.Entry != "" {
		return a.one(input)
	}
	return a.all(ctx, input, listing.Skipped)
}

func (o Options) validate() error {
	switch entry := folder.Join(".", o.Entry); {
	case o.Entry == "" && o.Handler != "":
		return errors.New("--handler needs --entry; to pick a discovered function, use --function")
	case o.Entry != "" && len(o.Functions) > 0:
		return errors.New("give --entry or --function, not both")
	case !fs.ValidPath(entry):
		return fmt.Errorf("%s: --entry must be a relative path inside the folder", o.Entry)
	}
	return nil
}

type analysis struct {
	options Options
	project *interp.Project
	digests *digests
	book    ruleBook
}

// one analyses the entry that the user named. Having nothing to analyse is then bad usage.
func (a analysis) one(input declared.Input) (*Result, error) {
	found := discover.One(input, a.project, folder.Join(".", a.options.Entry), a.options.Handler)
	report, err := a.project.Analyze(a.target(found))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", found.Entry, err)
	}
	// A rule for a function holds however the function is picked.
	var aliases []string
	if a.options.Name != "" {
		aliases, found.Name = []string{found.Name}, a.options.Name
	}
	if len(a.book.rules) > 0 {
		all, _ := discover.All(input, a.project)
		for _, other := range all {
			if other.Entry == found.Entry && (found.Handler == "" || other.Handler == found.Handler) {
				aliases = append(aliases, other.Name)
			}
		}
	}
	return &Result{Schema: Schema, Functions: []Function{a.function(found, outcome{report: report}, aliases...)}}, nil
}

func (a analysis) all(ctx context.Context, input declared.Input, skipped []folder.Skipped) (*Result, error) {
	found, problems := discover.All(input, a.project)
	found, err := selected(found, a.options.Functions)
	if err != nil {
		return nil, err
	}
	outcomes, err := a.interpret(ctx, found)
	if err != nil {
		return nil, err
	}
	imported := importedFiles(found, outcomes)
	result := &Result{Schema: Schema, Functions: []Function{}}
	for i, function := range found {
		if !function.Tentative || !imported[function.Entry] {
			result.Functions = append(result.Functions, a.function(function, outcomes[i]))
		}
	}
	result.Findings = folderFindings(problems, skipped, len(result.Functions))
	if len(a.options.Functions) == 0 {
		result.Findings = append(result.Findings, a.book.unused()...)
	}
	return result, nil
}

func (a analysis) target(function *discover.Function) interp.Target {
	target := function.Target()
	target.CallPaths = a.options.CallPaths
	return target
}

func selected(functions []*discover.Function, wanted []string) ([]*discover.Function, error) {
	if len(wanted) == 0 {
		return functions, nil
	}
	names := make([]string, len(functions))
	for i, function := range functions {
		names[i] = function.Name
	}
	for _, name := range wanted {
		if !slices.Contains(names, name) {
			return nil, fmt.Errorf("there is no function %q: the folder has %s", name, cmp.Or(strings.Join(names, ", "), "none"))
		}
	}
	return slices.DeleteFunc(functions, func(function *discover.Function) bool { return !slices.Contains(wanted, function.Name) }), nil
}

// outcome is the interpreter's answer for one function. Both fields are nil if it had no source.
type outcome struct {
	report *interp.Report
	err    error
}

// interpret runs the functions side by side.
func (a analysis) interpret(ctx context.Context, functions []*discover.Function) ([]outcome, error) {
	outcomes := make([]outcome, len(functions))
	// Workers last, because the interpreter's stack is deep and takes time to grow.
	jobs := make(chan func(), len(functions))
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for job := range jobs {
				if ctx.Err() == nil {
					job()
				}
				// With every core busy the collector gets its turn late, and until then each write pays for a barrier.
				runtime.Gosched()
			}
		})
	}
	// waiting counts the functions that have yet to run, by the folder of their entry.
	waiting := map[string]*atomic.Int32{}
	for _, function := range functions {
		if dir := path.Dir(function.Entry); function.Problem == nil {
			waiting[dir] = cmp.Or(waiting[dir], new(atomic.Int32))
			waiting[dir].Add(1)
		}
	}
	for i, function := range functions {
		if function.Problem != nil {
			continue
		}
		// The deployment's lazy values are read here, because they are not safe for concurrent use.
		target := a.target(function)
		run := func() (*interp.Report, error) { return a.project.Analyze(target) }
		if function.InlineAs != "" {
			run = analyzeInline(function, target)
		}
		jobs <- func() {
			outcomes[i].report, outcomes[i].err = run()
			if dir := path.Dir(function.Entry); waiting[dir].Add(-1) == 0 {
				a.project.Finished(dir)
			}
		}
	}
	close(jobs)
	workers.Wait()
	return outcomes, ctx.Err()
}

// importedFiles returns the files that a function with another entry loads.
func importedFiles(functions []*discover.Function, outcomes []outcome) map[string]bool {
	imported := map[string]bool{}
	for i, function := range functions {
		if outcomes[i].report == nil {
			continue
		}
		for _, file := range outcomes[i].report.Files {
			// The files of a Go package are loaded together.
			own := file == function.Entry || path.Ext(file) == ".go" && path.Dir(file) == path.Dir(function.Entry)
			imported[file] = imported[file] || !own
		}
	}
	return imported
}
