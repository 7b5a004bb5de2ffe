package interp

import (
	"slices"
	"strings"

	"github.com/alps-project/alps/analyzer/internal/ir"
)

// function is a closure.
type function struct {
	def   *ir.Func
	scope *scope
	// defaults is the scope of a Python class, which the defaults of its methods see.
	defaults *scope
	module   *module
	// home is the class or prototype that defines it, from which super starts.
	home *object
	// attributes holds its own members, if it has any.
	attributes *object
	// origin and member are the import and the name by which the model that made it was reached.
	origin, member string
}

func (m *machine) newFunction(def *ir.Func) *function {
	f := m.space.functions.one()
	*f = function{def: def, scope: m.frame.scope, module: m.frame.module, origin: m.frame.origin, member: m.frame.member}
	if m.frame.function != nil {
		f.home = m.frame.function.home
	}
	if m.frame.classBody {
		f.defaults, f.scope = f.scope, m.frame.locals.parent
	}
	return f
}

func (f *function) shortName() string { return f.def.Name[strings.LastIndex(f.def.Name, ".")+1:] }

func (m *machine) properties(f *function) *object {
	if f.attributes == nil {
		f.attributes = m.newObject()
	}
	return f.attributes
}

func (m *machine) evalCall(n *ir.Call) value {
	var owner, key value
	var name string
	named := false
	switch callee := n.Callee.(type) {
	case *ir.Member:
		owner, name, named = m.eval(callee.Object), callee.Name, true
	case *ir.Index:
		if m.language == ir.JavaScript {
			owner, key = m.eval(callee.Object), m.eval(callee.Key)
			name, named = literal(key)
			break
		}
		owner = m.eval(n.Callee)
	default:
		owner = m.eval(n.Callee)
	}
	args := m.evalArguments(n)
	f := m.frame
	f.line, f.call = n.Line, n
	if n.Addressed != nil {
		defer m.typeAddressed(n)
	}
	if !named && key == nil {
		return m.call(owner, args)
	}
	if real := without(owner, isNothing); real != nil {
		owner = real
	} else if owner == nil {
		owner = null
	}
	return m.each(owner, func(option value) value {
		if named {
			return m.callMember(option, name, args)
		}
		args.this = option
		return m.call(m.index(option, key), args)
	})
}

// callMember calls owner.name(args), where owner is no union.
func (m *machine) callMember(owner value, name string, args arguments) value {
	if m.inModel() {
		if o, ok := owner.(*object); ok && o.model != nil && o.find(name) == nil && o.model.Member(name) == nil {
			return m.call(m.unlistedMember(o, o, name), args)
		}
	}
	if reference := m.storedReference(owner, name, args); reference != nil {
		owner = reference
	}
	callee := m.member(owner, name)
	if !anyOption(callee, func(option value) bool { return !isUnknown(option) && !isNothing(option) && !isInherited(option) }) {
		if result := m.recogniseRequest(name, args); result != nil {
			m.handOverAll(args, false)
			return result
		} else if method, ok := m.guessedMethod(owner, name, args); ok {
			callee = method
		} else if !isUnknown(owner) && !anyOption(callee, isInherited) {
			callee = join(callee, unknown)
		}
	}
	args.this = owner
	return m.call(callee, args)
}

// isInherited reports whether v is a method from a library's base class.
func isInherited(v value) bool {
	b, ok := v.(bound)
	return ok && isUnknown(b.target)
}

// guessedMethod finds the meaning of a call on a value of unknown type, where the language fixes it:
// a promise's then, an array's map, or a method of a type whose values do not carry it.
func (m *machine) guessedMethod(owner value, name string, args arguments) (value, bool) {
	language := m.frame.module.file.Language
	if language == ir.Go && isNothing(owner) {
		method := m.methodsNamed(name, args)
		return method, method != nil
	}
	if method := m.valueMethod(owner, name); method != nil || language == ir.Go {
		return method, method != nil
	}
	member := m.core.Type("Anything").Member(name)
	if member == nil && isUnknown(owner) && (anyOption(args.at(0), isFunction) || name == "concat" || name == "get" && !m.mayHoldCode(joinAll(args.all()), 1)) {
		member = m.core.Type("Collection").Member(name)
	}
	if library, ok := owner.(*foreign); member == nil || ok && (!library.isResult || name == "get" || library.cloud) {
		return nil, false
	}
	return modelMethod{self: owner, member: member, name: name}, true
}

func (m *machine) call(callee value, args arguments) value {
	// An object can be its own __call__, which makes no frame.
	if m.nesting > 4*maxCallDepth {
		m.exceeded("calls nest too deeply here")
		return unknown
	} else if !m.spend(4) {
		return unknown
	}
	m.nesting++
	result := m.dispatch(callee, args)
	m.nesting--
	return result
}

func (m *machine) dispatch(callee value, args arguments) value {
	switch callee := callee.(type) {
	case *union:
		real := without(callee, isNothing)
		if real == nil {
			real = null
		}
		return m.each(real, func(option value) value { return m.call(option, args) })
	case *function:
		if args.isNew {
			return m.constructWith(callee, args)
		}
		return m.invoke(callee, args)
	case bound:
		return m.callBound(callee, args)
	case *primitive:
		return callee.run(m, args)
	case modelMethod:
		return m.callModel(callee, args)
	case *object:
		return m.callObject(callee, args)
	case modelType:
		return m.newHandle(callee.Type, args)
	case superclass:
		m.initializeParents(callee.home, callee.this, args)
		return callee.this
	case descriptor:
		return m.call(callee.target, args)
	case *basicType, *containerType:
		return args.at(0)
	case *foreign:
		m.followGoogleClues(args)
		return m.callForeign(callee, args)
	}
	m.followGoogleClues(args)
	m.handOverAll(args, false)
	if callee == nil || isNothing(callee) {
		m.missedCalls++
	}
	return unknown
}

func (m *machine) callBound(callee bound, args arguments) value {
	return m.each(callee.target, func(target value) value {
		library, isForeign := target.(*foreign)
		switch {
		case isUnknown(target) && (!isForeign || library.wrapped == nil):
			// A library's base class may call any method of the project's subclass.
			if isForeign {
				m.handOver(callee.this, true)
			}
		case m.language == ir.JavaScript && !isPrimitive(target):
			// JavaScript binds nothing, so a method that was copied to another instance runs on that.
			if other, ok := args.this.(*object); !args.explicitThis && (!ok || other.instanceOf == nil) {
				args.this = callee.this
			}
		default:
			return m.call(target, m.prepended(callee.this, args))
		}
		return m.call(target, args)
	})
}

func isPrimitive(v value) bool { _, ok := v.(*primitive); return ok }

// A function may be on the stack maxRecursion times with like arguments, and maxReentry times in all.
const (
	maxRecursion = 2
	maxReentry   = 24
)

// invoke runs a function's body.
func (m *machine) invoke(callee *function, args arguments) value {
	if callee.module.library != nil {
		return m.runFunction(callee, args)
	}
	args, goOn := m.limitRecursion(callee, args)
	if !goOn {
		return unknown
	}
	return m.economically(callee, args)
}

func (m *machine) runFunction(callee *function, args arguments) value {
	f := m.borrow(callee.module, m.newScope(callee.scope))
	f.name, f.function, f.args, f.origin, f.member = callee.def.Name, callee, args, callee.origin, callee.member
	m.run(f)
	m.copyBack(f)
	return m.giveBack(f)
}

func (m *machine) run(f *frame) {
	def := f.function.def
	m.within(f, func() {
		m.bindParameters(def, f.args)
		if def.Generator {
			f.yielded = m.newList()
		}
		if m.sequence(def.Body); !m.stopped && len(f.exits[ir.Return]) > 0 {
			f.result = join(f.result, absent)
		} else if !m.stopped {
			f.result = absent
		}
		m.resume(f.exits[ir.Return])
		m.stopped = false
		m.runDeferred()
		f.result = m.refine(m.result(f), def.Result)
		if def.Generator {
			f.yielded.returned, f.result = f.result, f.yielded
		}
	})
}

func (m *machine) runDeferred() {
	for _, deferred := range slices.Backward(m.frame.deferred) {
		m.call(deferred, unknownArguments)
	}
}

// limitRecursion widens the arguments of a recursive call, and stops one that can find nothing new.
func (m *machine) limitRecursion(callee *function, args arguments) (arguments, bool) {
	alike, all := 0, 0
	var latest *frame
	for f := m.frame; f != nil; f = f.caller {
		if f.function == nil || f.function.def != callee.def {
			continue
		}
		if all++; f.function.scope == callee.scope && f.args.callsSameCode(args) {
			if f.args.equals(args) {
				return args, false
			}
			if alike++; latest == nil {
				latest = f
			}
		}
	}
	if all >= maxReentry {
		m.exceeded("recursion goes too deep here")
		return args, false
	}
	if alike == maxRecursion {
		args = args.widenedFrom(latest.args)
	}
	return args, alike <= maxRecursion
}
