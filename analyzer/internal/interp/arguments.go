package interp

import (
	"cmp"
	"slices"

	"github.com/alps-project/alps/analyzer/internal/ir"
)

// arguments is what a call passes.
type arguments struct {
	list []value
	// more stands for any number of further arguments, unless it is nil.
	more value
	// named holds Python's keyword arguments, or is nil.
	named *object
	// this is JavaScript's. It is explicit when call, apply or bind gives it.
	this         value
	explicitThis bool
	isNew        bool
	// node is the call in the source, if there is one.
	node *ir.Call
}

// unknownArguments are those with which a library calls back.
var unknownArguments = arguments{more: unknown}

func positional(values ...value) arguments { return arguments{list: values} }

func (a arguments) at(i int) value {
	if i < len(a.list) {
		return a.list[i]
	} else if a.more != nil {
		return a.more
	}
	return absent
}

func (m *machine) prepended(first value, a arguments) arguments {
	a.list = append(append(m.space.values.take(1 + len(a.list))[:0], first), a.list...)
	return a
}

func (a arguments) discarded() bool { return a.node != nil && a.node.Discarded }

// all returns every value that the call passes.
func (a arguments) all() []value {
	all := slices.Clip(a.list)
	if a.more != nil {
		all = append(all, a.more)
	}
	if a.named != nil {
		for _, c := range a.named.cells {
			all = append(all, c.value)
		}
	}
	return all
}

// keyword returns a named argument, or absent.
func (a arguments) keyword(name string) value {
	if a.named != nil {
		if c := a.named.find(name); c != nil {
			return c.value
		}
	}
	return absent
}

func (a arguments) equals(other arguments) bool {
	return a.this == other.this && slices.Equal(a.all(), other.all())
}

// callsSameCode reports whether two calls pass the same functions and classes, whatever their data.
func (a arguments) callsSameCode(other arguments) bool {
	differ := func(x, y value) bool {
		instance, ok := x.(*object)
		return (isFunction(x) || ok && !instance.isRecord()) && !sameKind(x, y)
	}
	for i := range min(len(a.list), len(other.list)) {
		if differ(a.list[i], other.list[i]) {
			return false
		}
	}
	return !differ(a.this, other.this)
}

// widenedFrom replaces each text or number that changed since an earlier call by a pattern for all later ones.
func (a arguments) widenedFrom(earlier arguments) arguments {
	widen := func(then, now value) value {
		if then == now || !anyOption(now, isScalar) {
			return now
		}
		return oneOf(widenTexts(options(join(then, now))))
	}
	a.list = slices.Clone(a.list)
	for i := range a.list {
		a.list[i] = widen(earlier.at(i), a.list[i])
	}
	if a.named != nil {
		widened := &object{table: &table{}, open: a.named.open}
		for i, name := range a.named.names {
			widened.add(name, widen(earlier.keyword(name), a.named.cells[i].value), 0)
		}
		a.named = widened
	}
	return a
}

func (m *machine) evalArguments(n *ir.Call) arguments {
	args := arguments{list: m.space.values.take(len(n.Args))[:0], isNew: n.New, node: n}
	for _, item := range n.Args {
		v := m.eval(item.Value)
		if args.named == nil && (item.Key != nil || item.Spread == ir.Entries) {
			args.named = m.newObject()
		}
		results, _ := v.(*list)
		switch {
		case item.Spread == ir.Entries:
			m.spread(args.named, v)
		case item.Key != nil:
			m.storeEntry(args.named, m.eval(item.Key), v, true)
		case item.Spread == ir.Elements || results != nil && results.results:
			items, extra := m.elements(v)
			args.add(items...)
			args.more = join(args.more, extra)
		default:
			args.add(v)
		}
	}
	return args
}

func (a *arguments) add(values ...value) {
	if a.more == nil {
		a.list = append(a.list, values...)
	} else {
		a.more = join(a.more, joinAll(values))
	}
}

func (m *machine) bindParameters(def *ir.Func, args arguments) {
	locals := m.frame.scope
	if def.OwnThis {
		this := args.this
		if this == nil {
			this = unknown
		}
		m.declare(locals, "this", this)
	}
	if def.Arguments {
		m.declare(locals, "arguments", m.rest(args, 0))
	}
	for i := range def.Params {
		param := &def.Params[i]
		var v value
		switch param.Rest {
		case ir.Elements:
			v = m.rest(args, i)
		case ir.Entries:
			v = m.otherKeywords(def, args)
		default:
			v = m.argument(param, i, args)
		}
		m.assign(param.Target, v, ir.Local)
	}
}

func (m *machine) rest(args arguments, from int) *list {
	given := args.list[min(from, len(args.list)):]
	rest := m.newList(append(m.space.values.take(len(given))[:0], given...)...)
	rest.extra = args.more
	return rest
}

func (m *machine) otherKeywords(def *ir.Func, args arguments) *object {
	others := m.newObject()
	others.dictionary = true
	if args.named == nil {
		others.open = args.node == nil && args.more == unknown
		return others
	}
	others.open = args.named.open
	m.fields(args.named, func(name string, v value) {
		if !slices.ContainsFunc(def.Params, func(p ir.Param) bool { return p.Name == name && p.Rest == ir.Single }) {
			m.set(others, name, v)
		}
	})
	return others
}

func (m *machine) argument(param *ir.Param, position int, args arguments) value {
	var v value
	if position < len(args.list) && !param.KeywordOnly {
		v = args.list[position]
	} else if v = args.keyword(param.Name); includes(v, absent) && (args.more != nil || args.named != nil && args.named.open) {
		if v = without(v, isAbsent); args.more == nil || param.KeywordOnly {
			v = join(join(v, m.unlistedKeyword(args, param.Name)), m.injected(param.Decorators))
		} else {
			v = join(v, cmp.Or(m.injected(param.Decorators), args.more))
		}
		if param.Default != nil {
			v = join(v, absent)
		}
	}
	if param.Default != nil && (m.language == ir.JavaScript && !m.inModel() || includes(v, absent)) {
		v = m.withDefault(v, func() value {
			if f := m.frame.function; f.defaults != nil {
				return m.evalIn(f.module, f.defaults, param.Default)
			}
			return m.eval(param.Default)
		})
	}
	return m.refine(m.provided(v), param.Type)
}

// provided resolves a default such as FastAPI's Depends(…), which the framework replaces.
func (m *machine) provided(v value) value {
	for _, option := range options(v) {
		if handle, ok := option.(*object); ok && handle.model != nil && !m.inModel() && handle.model.Member("$provide") != nil {
			return m.callMember(handle, "$provide", arguments{})
		}
	}
	return v
}

// unlistedKeyword returns a keyword argument that a call may pass by unpacking the event, the environment or unknown data.
func (m *machine) unlistedKeyword(args arguments, name string) value {
	if args.named != nil && len(args.named.parents) == 1 {
		return m.index(args.named.parents[0], text(name))
	}
	return unknown
}

// injected returns what a framework passes for a parameter or a field whose annotation or decorator names a provider, or nil.
func (m *machine) injected(decorators []ir.Node) (provided value) {
	for _, decorator := range decorators {
		v := m.eval(decorator)
		if handle, ok := v.(*object); ok && handle.model != nil && handle.model.Member("$provide") != nil {
			provided = join(provided, m.callMember(handle, "$provide", arguments{}))
		} else if m.language == ir.Python {
			provided = join(join(provided, v), unknown)
		}
	}
	return provided
}
