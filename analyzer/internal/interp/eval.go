package interp

import "github.com/alps-project/alps/analyzer/internal/ir"

var constants = [...]value{ir.Null: null, ir.True: yes, ir.False: no, ir.Never: nil}

// eval runs a node. A missing one gives null.
func (m *machine) eval(n ir.Node) value {
	if _, isConstant := n.(*ir.Const); !isConstant && !m.spend(1) {
		return unknown
	}
	v := m.evalNode(n)
	if u, ok := v.(*union); ok {
		m.spend(len(u.options) * len(u.options) / 64) // Joining compares each option with each.
	}
	return v
}

func (m *machine) evalNode(n ir.Node) value {
	switch n := n.(type) {
	case nil:
		return null
	case *ir.Const:
		switch n.Kind {
		case ir.String:
			return text(n.Text)
		case ir.Number:
			return number(n.Text)
		}
		return constants[n.Kind]
	case *ir.Name:
		return m.variable(n.Name)
	case *ir.Member:
		owner := m.eval(n.Object)
		m.reach(n.Line)
		return m.noticed(m.member(owner, n.Name))
	case *ir.Index:
		owner, key := m.eval(n.Object), m.eval(n.Key)
		m.reach(n.Line)
		return m.noticed(m.index(owner, key))
	case *ir.Slice:
		return m.slice(m.eval(n.Object), m.eval(n.From), m.eval(n.To))
	case *ir.Call:
		return m.evalCall(n)
	case *ir.Template:
		return concat(m.evalAll(n.Parts)...)
	case *ir.Record:
		return m.record(n)
	case *ir.List:
		return m.listOf(n)
	case *ir.Binary:
		return m.binary(n)
	case *ir.Not:
		return m.truth(m.eval(n.Value)).negated().value()
	case *ir.Assign:
		return m.evalAssign(n)
	case *ir.Func:
		return m.newFunction(n)
	case *ir.Class:
		return m.defineClass(n)
	case *ir.Decorate:
		return m.decorate(n)
	case *ir.Import:
		m.reach(n.Line)
		return m.importModule(n.Path)
	case *ir.Lazy:
		return &lazy{node: n, scope: m.frame.scope, module: m.frame.module}
	case *ir.Typed:
		if n.Value == nil {
			return m.zero(m.typeOf(n.Type))
		}
		return m.refine(m.eval(n.Value), n.Type)
	case *ir.Intrinsic:
		return m.intrinsic(n)
	case *ir.Unknown:
		stopped := m.stopped
		m.evalAll(n.Parts)
		m.stopped = stopped
		return unknown
	}
	return m.control(n)
}

func (m *machine) evalAll(nodes []ir.Node) []value {
	values := m.space.values.take(len(nodes))
	for i, n := range nodes {
		values[i] = m.eval(n)
	}
	return values
}

func (m *machine) reach(line int) {
	if line != 0 {
		m.frame.line = line
	}
}

func (m *machine) intrinsic(n *ir.Intrinsic) value {
	f := m.frame
	switch n.Kind {
	case ir.Super:
		return m.super()
	case ir.ListOf, ir.MapOf, ir.ChannelOf:
		return &containerType{kind: n.Kind, element: &lazy{node: &ir.Lazy{Value: n.Args[0], Once: true}, scope: f.scope, module: f.module}}
	case ir.StoreAt:
		m.storeAt(n.Args[0], m.eval(n.Args[1]))
		return null
	}
	args := m.evalAll(n.Args)
	switch n.Kind {
	case ir.Yield, ir.YieldAll:
		if f.yielded == nil {
			f.yielded = m.newList()
		}
		if n.Kind == ir.Yield {
			m.push(f.yielded, args[0])
		} else {
			m.pushAll(f.yielded, args[0])
		}
		// A coroutine library sends back what was yielded, once it has settled.
		return args[0]
	case ir.Append:
		m.appendTo(args[0], args[1])
	case ir.Receive:
		return m.receive(args[0])
	case ir.HasType:
		return hasType(args[0], args[1]).value()
	case ir.AsType:
		return without(args[0], func(option value) bool { return hasType(option, args[1]) == mayFail })
	case ir.Spawn:
		m.spawn(args[0])
	case ir.Enter:
		return m.enter(args[0])
	case ir.Defer:
		f.deferred = append(f.deferred, args[0])
	case ir.Copy:
		return mapOptions(args[0], m.copyStruct)
	case ir.Delete:
		m.special(args[0], "__delitem__", args[1])
		m.remove(args[0], args[1])
	case ir.AddMethod:
		f.module.methods = append(f.module.methods, method{string(args[0].(text)), string(args[1].(text)), args[2]})
	default:
		return m.moduleIntrinsic(n.Kind, args)
	}
	return null
}

func (m *machine) appendTo(target, v value) {
	for _, option := range options(target) {
		if l, ok := option.(*list); !ok {
			m.handOver(v, false)
		} else if option == without(target, isNothing) {
			m.push(l, v)
		} else {
			m.addExtra(l, v)
		}
	}
}

// enter starts a with statement. The context manager's exit runs at once: it only has to be reached.
func (m *machine) enter(manager value) value {
	return m.each(manager, func(option value) value {
		o, ok := option.(*object)
		if !ok {
			return option
		}
		result := option
		for _, name := range []string{"__enter__", "__aenter__", "__exit__", "__aexit__"} {
			if method, found := m.lookup(o, o, name); found && (name == "__enter__" || name == "__aenter__") {
				result = m.call(method, arguments{})
			} else if found {
				m.frame.deferred = append(m.frame.deferred, method)
			}
		}
		return result
	})
}
