package ir

import "slices"

// Names is what a file does with its names. The interpreter runs code in one
// order of many, so it trusts a condition only if nothing elsewhere can change it.
type Names struct {
	// Shared variables are assigned by a function that does not declare them.
	Shared map[string]bool
	// Mutated fields are assigned outside constructors.
	Mutated map[string]bool
}

// Tracker gathers [Names] while a front end walks a file.
type Tracker struct {
	Names
	functions []functionNames
}

type functionNames struct {
	declared, assigned []string
	constructor        bool
}

// NewTracker returns a tracker at the top level of a file.
func NewTracker() *Tracker {
	return &Tracker{Names: Names{Shared: map[string]bool{}, Mutated: map[string]bool{}}}
}

// EnterFunction starts a function's body.
func (t *Tracker) EnterFunction(constructor bool) {
	// The function that was last at this depth has left room for the names.
	t.functions = slices.Grow(t.functions, 1)[:len(t.functions)+1]
	function := &t.functions[len(t.functions)-1]
	*function = functionNames{function.declared[:0], function.assigned[:0], constructor}
}

// LeaveFunction ends the innermost function.
func (t *Tracker) LeaveFunction() {
	function := t.functions[len(t.functions)-1]
	t.functions = t.functions[:len(t.functions)-1]
	for _, name := range function.assigned {
		if !t.Shared[name] && !slices.Contains(function.declared, name) {
			t.Shared[name] = true
		}
	}
}

// Assign returns an assignment, and notes what it declares or changes.
func (t *Tracker) Assign(target, value Node, binding Binding) *Assign {
	t.Note(target, binding)
	return &Assign{Target: target, Value: value, Binding: binding}
}

// Note records that target is written.
func (t *Tracker) Note(target Node, binding Binding) {
	var function *functionNames
	if len(t.functions) > 0 {
		function = &t.functions[len(t.functions)-1]
	}
	switch target := target.(type) {
	case *Name:
		switch {
		case function == nil:
		case binding == Local || binding == FunctionWide:
			function.declared = append(function.declared, target.Name)
		default:
			function.assigned = append(function.assigned, target.Name)
		}
	case *Member:
		if function != nil && !function.constructor {
			t.Mutated[target.Name] = true
		}
	case *Index:
		if key, ok := target.Key.(*Const); ok && function != nil && !function.constructor {
			t.Mutated[key.Text] = true
		}
	case *Pattern:
		for _, part := range target.Parts {
			t.Note(part.Target, binding)
		}
	}
}
