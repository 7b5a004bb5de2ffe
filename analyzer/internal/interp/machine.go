package interp

import (
	"github.com/alps-project/alps/analyzer/internal/ir"
	"github.com/alps-project/alps/analyzer/internal/sdk"
	"github.com/alps-project/alps/analyzer/internal/source"
)

// The limits of one analysis. Reaching one gives a finding.
const (
	maxSteps = 10_000_000
	// maxCursorySteps is for listing handlers, and for minified source, whose result is incomplete anyway.
	maxCursorySteps = 500_000
	maxCallDepth    = 400
)

// machine is one analysis of one target.
type machine struct {
	history
	results
	outside
	summaries
	goroutines

	space    *workspace
	project  *Project
	tree     *source.Tree
	target   Target
	language ir.Language
	models   *sdk.Models
	core     *sdk.Library
	symbols  symbols

	modules map[string]*module
	// places are empty modules, by file, in which work that was put off runs.
	places map[string]*module
	// libraries are the modules that are not the project's, by import path.
	libraries map[string]value
	// modelModules give the code of each library's models a place to run.
	modelModules map[*sdk.Library]*module
	globals      *object
	// assignedEnv holds what the program itself puts in the environment.
	assignedEnv *object
	// valueMethods are those of Python's enumerations and of Go types that are not structs, whose values do not carry their type.
	valueMethods  map[string][]valueMethod
	registrations []*registration
	// listingHandlers says that no handler will run.
	listingHandlers bool

	frame *frame
	// spareFrame starts a list of frames for reuse, linked by their callers.
	spareFrame *frame
	// stopped says that the current path has left by a return, break, continue or throw.
	stopped bool
	// region numbers the current stretch of unconditional code, and regions counts them.
	region, regions int
	// filled holds the region of each empty list that has gained an element.
	filled []int
	// loading counts the modules whose top level is running.
	loading int
	// testing counts the conditions being evaluated, and doubts their reads of what other code may change.
	testing, doubts int
	// loops counts the repeating loops around the current code, through calls.
	loops int
	// muted counts the evaluations under way that only look, and must report nothing.
	muted int
	// nesting counts the calls under way.
	nesting int
	// steps counts work, up to the budget.
	steps, budget int
}

// frame is one running function, or the top level of a module.
type frame struct {
	caller *frame
	depth  int
	module *module
	name   string
	// scope is the innermost, and locals the function's own.
	scope, locals *scope
	// line and call are where the frame is now.
	line int
	call *ir.Call

	function *function
	// model is the function of a model's member, which needs no allocation of its own.
	model function
	// classBody marks a Python class's, whose names its methods do not see.
	classBody bool
	args      arguments
	result    value
	yielded   *list
	deferred  []value
	// stored names the pointer parameters that the function has written through.
	stored []string
	// exits holds the states in which each kind of exit was taken, until its target takes them.
	exits [ir.Return + 1][]moment
	// jumps counts the exits other than throws, and trying the try blocks that are running.
	jumps, trying int
	fallback      fallback

	// origin and member are the import and the name by which a model's code was reached.
	origin, member string
}

// newMachine returns a machine whose workspace the caller releases.
func newMachine(project *Project, target Target, language ir.Language) *machine {
	space := workspaces.Get().(*workspace)
	m := &machine{
		space: space, project: project, tree: project.tree, target: target, language: language, models: sdk.For(language),
		modules: map[string]*module{}, places: map[string]*module{}, libraries: space.libraries, modelModules: map[*sdk.Library]*module{},
		valueMethods: map[string][]valueMethod{}, summaries: summaries{costs: space.called},
		budget: maxSteps, results: newResults(space), outside: newOutside(),
	}
	m.log = m.space.log.take(usualLog)[:0]
	m.core = m.models.Libraries[sdk.Core]
	m.assignedEnv, m.globals = m.newObject(), m.newObject()
	m.globals.model = m.models.Libraries[standardLibrary].Type("Globals")
	entry := &module{file: &ir.File{Path: target.Entry, Language: language}, globals: m.newScope(nil)}
	m.frame = m.borrow(entry, entry.globals)
	m.frame.locals = entry.globals
	return m
}

// spend counts work, and reports whether the budget allows it.
func (m *machine) spend(steps int) bool {
	if m.steps > m.budget {
		return false
	}
	if m.steps += steps; m.steps > m.budget {
		m.exceeded("the analysis ran out of steps here")
	}
	return true
}

func (m *machine) exceeded(what string) {
	m.report(Finding{BudgetExceeded, what + ", so permissions may be missing", "simplify the code, or list what it needs in alps.yaml", m.site()})
}

// within runs body in a new frame.
func (m *machine) within(f *frame, body func()) {
	caller, stopped, region := m.frame, m.stopped, m.region
	if f.caller, f.depth = caller, caller.depth+1; f.depth > maxCallDepth {
		m.exceeded("calls nest too deeply here")
		f.result = unknown
		return
	}
	f.locals = f.scope
	m.frame, m.stopped = f, false
	body()
	m.frame, m.stopped, m.region = caller, stopped, region
}

// borrow returns a frame to run in, which giveBack recycles. Nothing refers to a frame once its code has run.
func (m *machine) borrow(home *module, s *scope) *frame {
	f := m.spareFrame
	if f == nil {
		f = m.space.frames.one()
	} else {
		m.spareFrame, *f = f.caller, frame{}
	}
	f.module, f.scope = home, s
	return f
}

// giveBack returns the frame's result.
func (m *machine) giveBack(f *frame) value {
	f.caller, m.spareFrame = m.spareFrame, f
	return f.result
}

// evalIn evaluates an expression that belongs to another scope.
func (m *machine) evalIn(home *module, s *scope, n ir.Node) (result value) {
	f := m.borrow(home, s)
	m.within(f, func() { result = m.eval(n) })
	m.giveBack(f)
	return result
}

func (m *machine) inModel() bool { return m.frame.module.library != nil }

func (m *machine) inCloudModel() bool { return m.inModel() && m.vendor() != "" }

// userFrame returns the innermost frame that has reached a line of the project's own code.
func (m *machine) userFrame() *frame {
	f := m.frame
	for f.caller != nil && (f.module.library != nil || f.line == 0) {
		f = f.caller
	}
	return f
}

func (m *machine) site() Site {
	f := m.userFrame()
	return Site{f.module.file.Path, max(f.line, 1)}
}

// at runs body as if it were called from a site.
func (m *machine) at(site Site, body func()) {
	home := m.places[site.File]
	if home == nil {
		home = &module{file: &ir.File{Path: site.File, Language: m.language}, globals: m.newScope(nil)}
		m.places[site.File] = home
	}
	f := m.borrow(home, home.globals)
	f.line = site.Line
	m.within(f, body)
	m.giveBack(f)
}
