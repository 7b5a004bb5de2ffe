package interp

import (
	"github.com/alps-project/alps/analyzer/internal/ir"
)

// Declared types matter only where a value is unknown, and for Go's zero values and literals.

// basicType is a predeclared Go type. Calling it converts.
type basicType struct{ zero value }

var (
	stringType = &basicType{text("")}
	boolType   = &basicType{no}
)

// containerType is a Go slice, channel or map type.
type containerType struct {
	kind    ir.IntrinsicKind
	element *lazy
}

// typeOf evaluates a type's name, without a trace if it has none at run time.
func (m *machine) typeOf(n ir.Node) value {
	if n == nil {
		return unknown
	}
	line := m.frame.line
	m.muted++
	t := m.eval(n)
	m.muted--
	m.frame.line = line
	return t
}

func (m *machine) typeIn(c *class, n ir.Node) (t value) {
	f := m.borrow(c.module, c.scope)
	m.within(f, func() { t = m.typeOf(n) })
	m.giveBack(f)
	return t
}

// refine replaces what is unknown in v by what its declared type says.
func (m *machine) refine(v value, declared ir.Node) value {
	if declared == nil {
		return v
	}
	if l, ok := v.(*list); ok && l.results && len(l.items) > 0 {
		refined := m.newList()
		*refined = *l
		refined.items = append(m.space.values.take(len(l.items))[:0], l.items...)
		refined.items[0] = m.refine(l.items[0], declared)
		return refined
	}
	isVague := func(option value) bool {
		library, ok := option.(*foreign)
		return option == unknown || ok && library.wrapped == nil
	}
	// A field that is found again by its name says more than a type does.
	if !anyOption(v, isVague) || anyOption(v, isObject) {
		return v
	}
	typed := m.unknownOf(m.typeOf(declared))
	if isUnknown(typed) && !includes(v, unknown) {
		return v
	}
	return join(without(v, isVague), typed)
}

// unknownOf returns a value of which only the type is known.
func (m *machine) unknownOf(t value) value {
	switch t := m.force(t).(type) {
	case *containerType:
		return m.unknownContainer(t)
	case modelMethod:
		return m.unknownHandle(t)
	case *foreign:
		if t.cloud {
			return t.child("()")
		}
	case *object:
		switch {
		case t.model != nil:
			return m.unknownHandle(t)
		case t.class == nil:
		case t.class.def.Interface:
			return m.implementations(t)
		case t.class.def.Underlying != nil && !t.class.injecting:
			t.class.injecting = true
			defer func() { t.class.injecting = false }()
			return m.unknownOf(m.typeIn(t.class, t.class.def.Underlying))
		case m.language == ir.Go:
			if made := m.wired(t); made != nil {
				return made
			}
			instance := m.blankInstance(t)
			instance.open = true
			return instance
		default:
			made := m.inject(t)
			for _, subclass := range t.class.subclasses {
				made = join(made, m.unknownOf(subclass))
			}
			return made
		}
	}
	return unknown
}

func (m *machine) unknownContainer(t *containerType) value {
	if _, isStruct := m.force(t.element).(*object); !isStruct || t.element.busy {
		return unknown
	}
	container := m.zero(t)
	m.forget(container)
	return container
}

func (m *machine) unknownHandle(t value) value {
	handle, isHandle := t.(*object)
	if isHandle && handle.model.Plain {
		return unknown
	}
	if !isHandle || handle.model.Member("") != nil {
		m.muted++
		handle, isHandle = m.call(t, arguments{more: unknown, isNew: true}).(*object)
		m.muted--
	}
	if !isHandle || handle.model == nil || handle.model.Plain {
		return unknown
	}
	handle = m.shallowCopy(handle)
	handle.open = true
	return handle
}

// inject makes an instance as a framework would: once, with each parameter made from its type.
func (m *machine) inject(c *object) value {
	if c.class.injected == nil && !c.class.injecting {
		c.class.injecting = true
		instance := m.construct(c, unknownArguments)
		if o, ok := instance.(*object); ok {
			o.open = true
		}
		c.class.injected, c.class.injecting = instance, false
	}
	if c.class.injected == nil {
		return unknown
	}
	return c.class.injected
}

// zero returns Go's zero value of a type.
func (m *machine) zero(t value) value {
	switch t := t.(type) {
	case *basicType:
		return t.zero
	case *containerType:
		if t.kind != ir.MapOf {
			return &list{region: m.region, element: t.element, channel: t.kind == ir.ChannelOf}
		}
		entries := m.newObject()
		entries.dictionary, entries.element = true, t.element
		return entries
	case *foreign:
		return t.result()
	case *object:
		switch {
		case t.model != nil:
			return m.shallowCopy(t)
		case t.class == nil:
		case t.class.def.Interface:
			return null
		case t.class.def.Underlying != nil && !t.class.injecting:
			t.class.injecting = true
			defer func() { t.class.injecting = false }()
			return m.zero(m.typeIn(t.class, t.class.def.Underlying))
		default:
			return m.blankInstance(t)
		}
	}
	return unknown
}
