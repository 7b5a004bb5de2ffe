package interp

import (
	"cmp"
	"slices"

	"github.com/alps-project/alps/analyzer/internal/ir"
)

func (m *machine) callObject(o *object, args arguments) value {
	switch {
	case o.class != nil && m.language == ir.Go:
		return args.at(0)
	case o.class != nil:
		return m.construct(o, args)
	}
	for _, name := range []string{"", "__call__"} {
		if method, found := m.lookup(o, o, name); found {
			return m.call(method, args)
		}
	}
	if o.model != nil {
		return m.call(m.unlistedMember(o, o, ""), args)
	}
	// A module with a default export is called in its place, by interoperation.
	if method := m.own(o, "default"); isFunction(method) {
		return m.call(method, args)
	}
	m.handOverAll(args, false)
	return unknown
}

func (m *machine) construct(c *object, args arguments) value {
	instance := m.blankInstance(c)
	args.isNew = false
	if m.language == ir.JavaScript {
		instance.parents = options(m.prototype(c))
		replacement := m.initialize(c, instance, args)
		if replacement == nil || anyOption(replacement, isScalar) {
			return join(instance, without(replacement, isScalar))
		}
		return replacement
	}
	var made value = instance
	if maker, found := m.lookup(c, c, "__new__"); found && anyOption(maker, isFunction) {
		made = m.call(maker, m.prepended(c, args))
	}
	return m.each(made, func(option value) value {
		if o, ok := option.(*object); ok {
			m.initializeFrom(lineage(c), o, args)
		}
		return option
	})
}

// constructWith runs new on a plain JavaScript function.
func (m *machine) constructWith(f *function, args arguments) value {
	instance := m.newObject()
	instance.instanceOf, instance.parents = m.properties(f), options(m.prototype(f))
	args.this, args.isNew = instance, false
	if result := without(m.invoke(f, args), isScalar); result != nil {
		return result
	}
	return instance
}

// initialize runs a JavaScript class's fields and constructor.
func (m *machine) initialize(c, instance *object, args arguments) value {
	prototype, _ := m.prototype(c).(*object)
	if prototype == nil {
		return absent
	}
	constructor := m.own(prototype, initializer)
	if constructor == absent || len(c.parents) == 0 {
		m.initializeParents(prototype, instance, args)
	}
	if constructor == absent {
		return absent
	}
	args.this = instance
	return m.call(constructor, args)
}

// initializeParents is JavaScript's super(…), after which the class's own fields are set.
func (m *machine) initializeParents(prototype *object, this value, args arguments) {
	c, isClass := m.own(prototype, "constructor").(*object)
	instance, isInstance := this.(*object)
	if !isClass || !isInstance || c.class == nil {
		return
	}
	for _, parent := range c.parents {
		if base, ok := parent.(*object); ok && base.class != nil {
			m.initialize(base, instance, args)
		} else {
			m.initializeBase(parent, instance, args)
		}
	}
	s := m.newScope(c.class.scope)
	m.declare(s, "this", instance)
	for _, field := range c.class.def.Fields {
		switch {
		case field.Value != nil:
			m.set(instance, field.Name, m.evalMember(c, prototype, s, field))
		case len(field.Decorators) > 0 && instance.find(field.Name) == nil:
			m.within(&frame{module: c.class.module, scope: s}, func() {
				m.set(instance, field.Name, m.refine(cmp.Or(m.injected(field.Decorators), value(unknown)), field.Type))
			})
		}
	}
}

// initializeBase runs the constructor of a base that is not a class of the project.
func (m *machine) initializeBase(base value, instance *object, args arguments) {
	args.this, args.isNew = instance, false
	if handle, ok := base.(*object); ok && handle.model != nil {
		if member := handle.model.Member("$init"); member != nil {
			m.call(methodOf(handle, instance, member, handle.model.Name, ""), args)
			return
		} else if handle.model.Member("") == nil {
			return
		}
	}
	if isUnknown(base) {
		instance.open = true
	}
	if handle, ok := m.call(base, args).(*object); ok && handle.model != nil {
		instance.parents = append(slices.Clip(instance.parents), handle)
	}
}

// initializeFrom runs the first Python constructor among some classes, or does what a data class's would.
func (m *machine) initializeFrom(classes []*object, instance *object, args arguments) {
	for _, c := range classes {
		if method := m.own(c, initializer); method != absent {
			m.call(method, m.prepended(instance, args))
			return
		}
	}
	var names []string
	for _, c := range slices.Backward(classes) {
		for _, base := range c.parents {
			if o, ok := base.(*object); !ok || o.class == nil {
				m.initializeBase(base, instance, args)
			}
		}
		if c.class != nil {
			for _, field := range c.class.def.Fields {
				names = append(names, field.Name)
			}
		}
	}
	for i, name := range names {
		v := args.keyword(name)
		if i < len(args.list) {
			v = args.list[i]
		} else if v == absent && (args.more != nil || args.named != nil && args.named.open) {
			declared, _ := m.lookup(instance, instance, name)
			v = join(m.unlistedKeyword(args, name), declared)
		}
		if v != absent {
			m.set(instance, name, v)
		}
	}
	if method, found := m.lookup(instance, instance, "__post_init__"); found {
		m.call(method, arguments{})
	}
}

func (m *machine) blankInstance(c *object) *object {
	instance := m.newObject()
	instance.instanceOf, instance.parents = c, append(m.space.values.take(1)[:0], c)
	return instance
}
