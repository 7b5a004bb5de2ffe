package interp

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"sync"

	"github.com/alps-project/alps/analyzer/internal/ir"
	"github.com/alps-project/alps/analyzer/internal/source"
)

// Project reads and parses each file of a folder at most once. It is safe for concurrent use.
type Project struct {
	fsys fs.FS
	tree *source.Tree
	// namedAfterService holds a bool for each libraryKey.
	namedAfterService sync.Map
}

// NewProject returns a project that reads nothing but fsys.
func NewProject(fsys fs.FS) *Project { return &Project{fsys: fsys, tree: source.NewTree(fsys)} }

// Analyze runs the target's modules and then its handler. A syntax error or an
// exhausted budget is a finding. An error means that nothing could be analysed:
// it wraps [fs.ErrNotExist], [ErrNoHandler] or [ErrUnsupportedLanguage], or says why the entry is unreadable.
func (p *Project) Analyze(target Target) (_ *Report, err error) {
	defer contain(&err)
	m, err := p.machine(target)
	if err != nil {
		return nil, err
	}
	defer m.space.release()
	found := m.analyze()
	report := m.sorted(string(m.language))
	// What could not be read may well hold the handler, and its finding says more than this error would.
	explained := slices.ContainsFunc(report.Findings, func(f Finding) bool { return f.Code == SyntaxError || f.Code == BudgetExceeded })
	if !found && !explained {
		return nil, fmt.Errorf("%q: %w", target.Handler, ErrNoHandler)
	}
	return report, nil
}

// Handlers lists the functions that a file exports or registers, in source order.
// A Go program has the one handler "main". Roots are as in [Target].
func (p *Project) Handlers(file string, roots ...string) (_ []Handler, err error) {
	defer contain(&err)
	m, err := p.machine(Target{Entry: file, Roots: roots})
	if err != nil {
		return nil, err
	}
	defer m.space.release()
	return m.handlers(), nil
}

// Finished frees what only the functions whose entry is in that folder need. They can still be analysed again.
func (p *Project) Finished(dir string) { p.tree.ForgetProgram(dir) }

var errBug = errors.New("the analyzer has a bug, which this source brings out")

// contain keeps a bug that one function's source brings out from costing the others their results.
func contain(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%w: %v", errBug, cause)
	}
}

func (p *Project) machine(target Target) (*machine, error) {
	target.Entry = path.Clean(target.Entry)
	info, err := fs.Stat(p.fsys, target.Entry)
	if err != nil {
		return nil, err
	}
	language := source.LanguageOf(target.Entry)
	if info.IsDir() {
		if len(p.tree.GoFiles(target.Entry)) == 0 {
			return nil, ErrUnsupportedLanguage
		}
		return newMachine(p, target, ir.Go), nil
	} else if language == "" {
		return nil, ErrUnsupportedLanguage
	}
	if _, err := p.tree.File(target.Entry); errors.Is(err, fs.ErrPermission) {
		return nil, err
	}
	return newMachine(p, target, language), nil
}
