package interp

import (
	"cmp"
	"slices"

	"github.com/alps-project/alps/analyzer/internal/ir"
)

// class is what a class or a Go type knows beyond its members.
type class struct {
	def    *ir.Class
	scope  *scope
	module *module
	// decorations are the results of TypeScript's decorators, which hold what those were given.
	decorations []value
	subclasses  []value
	// instances are the first values that the program made of a Go type.
	instances []value
	// injected is the instance that a framework would make of it, and injecting says that it is being made.
	injected  value
	injecting bool
}

// superclass is super: the parents of home, applied to this.
type superclass struct {
	home *object
	this value
}

func (m *machine) defineClass(def *ir.Class) value {
	f := m.frame
	m.reach(def.Line)
	c := m.newObject()
	c.class = &class{def: def, scope: f.scope, module: f.module}
	for _, base := range def.Bases {
		c.parents = append(c.parents, options(without(m.eval(base), isNothing))...)
	}
	for _, parent := range c.parents {
		if base, ok := parent.(*object); ok && base.class != nil {
			base.class.subclasses = append(base.class.subclasses, c)
		}
	}
	switch m.language {
	case ir.Python:
		m.runClassBody(c)
	case ir.JavaScript:
		m.defineMembers(c)
	}
	return c
}

func (m *machine) runClassBody(c *object) {
	outer := m.frame.scope
	body := &scope{table: c.table, parent: outer}
	// The stand-in function gives the methods their home.
	f := &frame{module: m.frame.module, scope: body, function: &function{def: &ir.Func{}, home: c}, classBody: true}
	m.within(f, func() { m.sequence(c.class.def.Body) })
	m.set(c, "__name__", text(c.class.def.Name))
	m.announceClass(c)
}

func (m *machine) defineMembers(c *object) {
	def, prototype := c.class.def, m.newObject()
	m.set(c, "prototype", prototype)
	m.set(c, "name", text(def.Name))
	m.set(prototype, "constructor", c)
	for _, base := range c.parents {
		prototype.parents = append(prototype.parents, options(m.prototype(base))...)
	}
	c.class.scope = m.newScope(c.class.scope)
	m.declare(c.class.scope, def.Name, c)
	m.declare(c.class.scope, "this", c)
	for _, field := range def.Methods {
		if method := m.evalMember(c, prototype, c.class.scope, field); field.Name == "constructor" {
			m.set(prototype, initializer, method)
		} else {
			m.set(prototype, field.Name, method)
		}
	}
	for _, methodsFirst := range []bool{true, false} {
		for _, field := range def.Statics {
			if _, isMethod := field.Value.(*ir.Func); isMethod == methodsFirst {
				m.set(c, field.Name, m.evalMember(c, c, c.class.scope, field))
			}
		}
	}
	for _, decorator := range def.Decorators {
		c.class.decorations = append(c.class.decorations, m.eval(decorator))
	}
	for _, field := range def.Methods {
		m.decorateMethod(c, prototype, field)
	}
	for _, field := range def.Statics {
		m.decorateMethod(c, c, field)
	}
}

// decorateMethod runs the project's own decorators, which may replace the method, and keeps those of libraries.
func (m *machine) decorateMethod(c, holder *object, field ir.Field) {
	for _, node := range slices.Backward(field.Decorators) {
		decorator := m.eval(node)
		own, ok := decorator.(*function)
		if !ok {
			c.class.decorations = append(c.class.decorations, decorator)
			continue
		}
		method, property := m.own(holder, field.Name), m.newObject()
		m.set(property, "value", method)
		if len(own.def.Params) == 2 { // The standard form, which takes the method and a context.
			m.set(holder, field.Name, cmp.Or(without(m.call(own, positional(method, unknown)), isScalar), method))
			continue
		}
		returned := without(m.call(own, positional(holder, text(field.Name), property)), isScalar)
		m.set(holder, field.Name, cmp.Or(without(m.member(returned, "value"), isScalar), m.own(property, "value")))
	}
}

func (m *machine) evalMember(c, home *object, s *scope, field ir.Field) (v value) {
	f := &frame{module: c.class.module, scope: s, function: &function{def: &ir.Func{}, home: home}}
	m.within(f, func() { v = m.eval(field.Value) })
	return v
}

// initializer is the name of a class's constructor. JavaScript's is kept under it too.
const initializer = "__init__"

// prototype returns where the instances of a JavaScript class or function find their methods.
func (m *machine) prototype(constructor value) value {
	switch c := constructor.(type) {
	case *function:
		attributes := m.properties(c)
		if attributes.find("prototype") == nil {
			attributes.add("prototype", m.newObject(), 0)
		}
		return m.own(attributes, "prototype")
	case *object:
		if c.class != nil {
			return m.own(c, "prototype")
		}
	}
	return constructor
}

func (m *machine) super() value {
	f := m.frame
	if f.function == nil || f.function.home == nil {
		return unknown
	}
	if m.language == ir.JavaScript {
		return superclass{f.function.home, m.variable("this")}
	}
	return superclass{f.function.home, f.args.at(0)}
}

func (m *machine) inheritedMember(super superclass, name string) value {
	rest := lineage(super.home)[1:]
	this, isObject := super.this.(*object)
	if isObject {
		if all := lineage(this); slices.Contains(all, super.home) {
			rest = all[slices.Index(all, super.home)+1:]
		}
	}
	switch {
	case name == initializer && isObject:
		return &primitive{func(m *machine, args arguments) value {
			if !slices.ContainsFunc(rest, func(c *object) bool { return c.find(initializer) != nil }) {
				rest = []*object{{table: &table{}, parents: super.home.parents}}
			}
			m.initializeFrom(rest, this, args)
			return null
		}}
	case name == "__new__" && isObject && this.class != nil:
		return &primitive{func(m *machine, _ arguments) value { return m.blankInstance(this) }}
	}
	if v, found := m.lookupIn(rest, super.this, name); found {
		return v
	}
	if v, found := m.fallbackMember(super.home, super.this, name, 0); found {
		return v
	}
	return unknown
}
