package interp

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/alps-project/alps/analyzer/internal/ir"
)

// foreign is a library that has no model, or something got from one.
//
// A function that it is given counts as called. While modules load, though, the
// function is only held: it is called if the handler goes on to use the holder.
// So the handlers that one file wraps, or the routes of two servers, stay apart.
type foreign struct {
	// path is the import and the members that lead to it, for findings.
	path   string
	parent *foreign
	// isResult says that a call lies on the way from the import.
	isResult bool
	// cloud says that the library is known to call a cloud.
	cloud    bool
	children map[string]*foreign

	// held are the arguments that it was given, of which the first released have been handed over.
	held     []value
	released int
	site     Site
	// wrapped is the function that it was made from, to which a call passes its arguments.
	wrapped value
	// carried are the handles of an SDK that it may be, or hold.
	carried value
	// kept says that a variable or a field holds it, and noticed that the handler has read it.
	kept, noticed bool

	space *workspace
}

func (w *workspace) newForeign(path string, cloud bool) *foreign {
	f := w.foreigns.one()
	f.path, f.cloud, f.space = path, cloud, w
	return f
}

// maxForeignPath keeps the path of a long chain of calls short.
const maxForeignPath = 120

func (f *foreign) derive(step string) *foreign {
	if len(f.path) > maxForeignPath {
		step = ""
	}
	derived := f.space.newForeign(f.path+step, f.cloud)
	derived.parent, derived.isResult, derived.carried = f, f.isResult, f.carried
	return derived
}

func (f *foreign) child(step string) *foreign {
	if f.children[step] == nil {
		if f.children == nil {
			f.children = map[string]*foreign{}
		}
		f.children[step] = f.derive(step)
		f.children[step].isResult = f.isResult || step == "()"
	}
	return f.children[step]
}

func (f *foreign) result() *foreign {
	result := f.derive("()")
	result.isResult = true
	return result
}

// keeper returns the nearest instance on the way to f that a variable holds, such as the app in app.get(…).
func (f *foreign) keeper() *foreign {
	for ; f != nil && f.isResult; f = f.parent {
		if f.kept {
			return f
		}
	}
	return nil
}

func keep(v value) {
	if f, ok := v.(*foreign); ok {
		f.kept = true
	}
}

// noticed notes that the handler has got hold of v.
func (m *machine) noticed(v value) value {
	if m.loading > 0 || m.muted > 0 {
		return v
	}
	for _, option := range options(v) {
		if f, ok := option.(*foreign); ok && !f.noticed {
			f.noticed = true
			m.later(func() { m.release(f) })
		}
	}
	return v
}

// release calls what f and the values that it came from hold.
func (m *machine) release(f *foreign) {
	for ; f != nil; f = f.parent {
		for f.released < len(f.held) {
			if f.released++; f.released == 1 {
				m.released = append(m.released, f)
			}
			held := f.held[f.released-1]
			m.at(f.site, func() { m.handOver(held, true) })
		}
	}
}

func (m *machine) foreignMember(f *foreign, name string) value {
	if !f.isResult && m.language == ir.Python {
		if member, _ := m.models.Import(f.path + "." + name); member != nil {
			return m.library(f.path + "." + name)
		}
	}
	if f.isResult || f.parent != nil && m.language == ir.Python {
		return join(join(f.child("."+name), m.recall(name)), m.carriedMember(f, name))
	}
	return f.child("." + name)
}

func (m *machine) callForeign(callee *foreign, args arguments) value {
	if callee.cloud {
		m.unknownCall(callee.path+" may call the cloud, and is not modelled", "list what it needs in alps.yaml")
	}
	if callee.wrapped != nil && m.loading == 0 {
		return m.callWrapper(callee, args)
	}
	m.overwriteAddressed(args)
	code := slices.DeleteFunc(slices.Clone(args.all()), func(v value) bool { return !m.mayHoldCode(v, 0) })
	var result *foreign
	if m.loading == 0 {
		m.release(callee)
		result = m.handOverCarrying(callee, args)
	} else {
		result = callee.result()
		m.hold(callee, result, code, args.discarded())
		if keeper := callee.keeper(); keeper != nil && args.discarded() {
			m.linkParts(keeper, args)
		} else if name := callee.path[strings.LastIndex(callee.path, ".")+1:]; args.isNew || name != strings.ToLower(name) && m.language == ir.Python {
			m.linkParts(result, args)
		}
	}
	if first := args.at(0); len(code) > 0 && (isFunction(first) || isWrapper(first)) {
		if m.loading == 0 {
			carried := result.carried
			result = callee.result()
			result.carried = carried
		}
		result.wrapped = first
	} else if handle, ok := first.(*object); ok && handle.model != nil && handle.model.Library.Vendor != "" && !args.isNew && (handle.isClient || m.libraries[handle.origin] == first) {
		return join(result, handle) // It is likely a tracer, which returns what it is given.
	}
	return result
}

func isWrapper(v value) bool {
	f, ok := v.(*foreign)
	return ok && f.wrapped != nil
}

// hold decides whose use by the handler makes code count as called.
func (m *machine) hold(callee, result *foreign, code []value, discarded bool) {
	if len(code) == 0 && !discarded {
		return
	}
	holder := result
	if discarded {
		if holder = callee.keeper(); holder == nil {
			holder = result
			m.later(func() { m.release(result) })
		} else {
			// In app.route(a).get(b), the route holds a.
			for link := callee; link != holder; link = link.parent {
				code = append(code, link.held...)
			}
		}
	}
	holder.held, holder.site = append(holder.held, code...), m.site()
	m.holders = append(m.holders, holder)
}

// linkParts lets the instances that a library's object is given reach that object in turn. After
// new App({receiver}), Api(app) or server.applyMiddleware({app}), it is the argument that the handler goes on to use.
func (m *machine) linkParts(whole *foreign, args arguments) {
	var parts []value
	for _, v := range args.all() {
		if record, ok := v.(*object); ok && record.isRecord() {
			for _, c := range record.cells {
				parts = append(parts, c.value)
			}
		}
		parts = append(parts, v)
	}
	if slices.ContainsFunc(parts, isFunction) {
		return
	}
	for _, v := range parts {
		if part, ok := v.(*foreign); ok && part.isResult && part.kept && part != whole {
			part.held, part.site = append(part.held, whole), m.site()
		}
	}
}

// callWrapper takes a library's wrapper to pass on its arguments and its result.
func (m *machine) callWrapper(wrapper *foreign, args arguments) (result value) {
	if wrapper.released == 0 && len(wrapper.held) > 0 && wrapper.held[0] == wrapper.wrapped {
		wrapper.released++
	}
	m.release(wrapper)
	passed := args
	if passed.more == nil && m.language == ir.JavaScript {
		passed.more = unknown
	}
	m.perhaps(func() { result = m.call(wrapper.wrapped, passed) })
	if f, ok := wrapper.wrapped.(*function); ok && len(args.list) > len(f.def.Params) {
		m.handOverAll(args, false)
	}
	if result == nil || anyOption(result, func(v value) bool { _, ok := v.(constant); return ok }) {
		return join(result, unknown)
	}
	return result
}

// decorate applies a Python decorator.
func (m *machine) decorate(n *ir.Decorate) value {
	decorator, target := m.eval(n.Decorator), m.eval(n.Target)
	m.reach(n.Line)
	return m.each(decorator, func(option value) value {
		library, isLibrary := option.(*foreign)
		if !isLibrary && !isUnknown(option) && !isNothing(option) {
			// A decorator that gives nothing to call was itself changed by a library's.
			return cmp.Or(without(m.call(option, positional(target)), isScalar), target)
		}
		if !isLibrary {
			return target
		}
		// A method of an instance, as in @app.route(…), registers the function there.
		if keeper := library.keeper(); keeper != nil && m.loading > 0 {
			m.hold(library, nil, []value{target}, true)
		} else if keeper != nil {
			m.handOver(target, true)
		}
		if library.cloud {
			m.unknownCall(fmt.Sprintf("%s may call the cloud, and is not modelled", library.path), "list what it needs in alps.yaml")
		}
		if _, isPlain := target.(*function); !isPlain || !slices.ContainsFunc(library.held, isFunction) {
			return target
		}
		wrapper := library.result()
		wrapper.wrapped = target
		return wrapper
	})
}
