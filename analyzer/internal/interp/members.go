package interp

import (
	"slices"
	"strings"

	"github.com/alps-project/alps/analyzer/internal/ir"
)

// bound is a method together with its receiver.
type bound struct{ this, target value }

// descriptor is a Python function under one of the decorators that change how it binds.
type descriptor struct {
	kind   string // "property", "staticmethod" or "classmethod"
	target value
}

// member reads owner.name.
func (m *machine) member(owner value, name string) value {
	if m.testing > 0 && m.frame.module.file.Mutated[name] {
		m.doubts++
	}
	switch owner := owner.(type) {
	case nil:
		return nil
	case *union:
		// Reading from a missing value throws, unless the access is optional. Either way the others matter.
		if real := without(owner, isNothing); real != value(owner) && real != nil {
			return join(m.member(real, name), absent)
		}
		return m.each(owner, func(option value) value { return m.member(option, name) })
	case *object:
		return m.objectMember(owner, name)
	case *foreign:
		return m.foreignMember(owner, name)
	case superclass:
		return m.inheritedMember(owner, name)
	case environment:
		if method, ok := m.builtinMember(owner, "Environment", name); ok && m.language == ir.Python {
			return method
		}
		return m.getenv(text(name))
	case event:
		if inner := m.eventAt(owner.path + foldField(name) + "."); inner != unknown {
			return inner
		}
	case *function:
		if c := m.properties(owner).find(name); c != nil {
			return m.force(c.value)
		} else if name == "prototype" {
			return m.prototype(owner)
		} else if isNameOfFunction(name) {
			return text(owner.shortName())
		}
		if v, found := m.lookup(m.properties(owner), owner, name); found {
			return v
		}
	case modelMethod:
		if isNameOfFunction(name) {
			return text(owner.name)
		} else if name == "__self__" {
			return owner.self
		}
	case constant:
		if isNothing(owner) {
			return absent
		}
	}
	if v, ok := m.builtinMember(owner, builtinType(owner), name); ok {
		return v
	}
	if isUnknown(owner) {
		return join(unknown, m.recall(name))
	}
	return unknown
}

func isNameOfFunction(member string) bool { return member == "__name__" || member == "name" }

// builtinType names the type in the core library that has the methods of a value.
func builtinType(v value) string {
	switch v := v.(type) {
	case text:
		return "Text"
	case *list:
		return "List"
	case *function, bound, modelMethod, *primitive:
		return "Function"
	case *object:
		if v.dictionary {
			return "Dictionary"
		}
		return "Object"
	}
	return "Anything"
}

// builtinMember finds a member in the core library. Those of "Anything" count only in calls: see callMember.
func (m *machine) builtinMember(owner value, typeName, name string) (value, bool) {
	if t, ok := owner.(text); ok && textMethods[name] != nil {
		return bound{t, textMethods[name]}, true
	}
	if typeName == "Anything" || m.frame.module.file.Language == ir.Go {
		return nil, false
	}
	if member := m.core.Type(typeName).Member(name); member != nil {
		return m.modelMember(modelMethod{self: owner, member: member, name: name}), true
	}
	return nil, false
}

func (m *machine) objectMember(o *object, name string) value {
	if o.model != nil && !text(name).isLiteral() && !o.model.Plain {
		return m.unlistedMember(o, o, name)
	}
	// A record that a model gives Python may stand for a dictionary.
	isResponse := m.language == ir.Python && !m.inModel() && o.isRecord() && o.find(name) == nil
	if isResponse || o.dictionary && (!m.inModel() || o.find(name) == nil) {
		if method, ok := m.builtinMember(o, "Dictionary", name); ok {
			return method
		}
	}
	if v, found := m.lookup(o, o, name); found {
		return v
	}
	if v, found := m.fallbackMember(o, o, name, 0); found {
		return v
	}
	if method, ok := m.builtinMember(o, "Object", name); ok {
		return method
	}
	if o.instanceOf != nil && m.language != ir.Go {
		if getter, found := m.lookup(o, o, "__getattr__"); found {
			return m.call(getter, positional(text(name)))
		}
	}
	if o.open {
		return join(unknown, m.recall(name))
	}
	return absent
}

// maxLineage bounds a search through parents, which may form a loop.
const maxLineage = 256

// lineage lists an object and its parents, each after all that inherit from it.
func lineage(o *object) []*object {
	return withParents(append(make([]*object, 0, usualLineage), o), o, new(int))
}

// usualLineage is the room that most lineages need, which stays on the stack.
const usualLineage = 8

func withParents(all []*object, o *object, visits *int) []*object {
	for _, parent := range o.parents {
		if parent, ok := parent.(*object); ok && *visits < maxLineage && parent != all[0] {
			*visits++
			all = append(slices.DeleteFunc(all, func(seen *object) bool { return seen == parent }), parent)
			all = withParents(all, parent, visits)
		}
	}
	return all
}

// lookup finds a member that the source or a model names, on an object or its parents, and binds it to this.
func (m *machine) lookup(o *object, this value, name string) (value, bool) {
	return m.lookupIn(lineage(o), this, name)
}

// isProtocol reports whether a name is one that the language looks up, which a computed key is taken never to be.
func isProtocol(name string) bool {
	return name == "" || strings.HasPrefix(name, "__") || strings.HasPrefix(name, "set ")
}

func (m *machine) lookupIn(holders []*object, this value, name string) (result value, found bool) {
	for _, holder := range holders {
		var v value = absent
		if holder.patterns == 0 || !isProtocol(name) || holder.find(name) != nil {
			v = m.own(holder, name)
		}
		if holder.model != nil && (v == absent || !m.inModel()) {
			if member := holder.model.Member(name); member != nil {
				return join(result, m.modelMember(methodOf(holder, this, member, name, ""))), true
			}
		}
		if holder.dictionary && !m.inModel() && m.language != ir.Python || v == absent {
			continue
		}
		result = join(result, m.each(without(v, isAbsent), func(option value) value { return m.bind(option, holder, this) }))
		if found = true; !includes(v, absent) {
			return result, true
		}
	}
	if found {
		result = join(result, holders[0].missing())
	}
	return result, found
}

// bind prepares a member that was found on holder for use on this.
func (m *machine) bind(v value, holder *object, this value) value {
	instance, _ := this.(*object)
	switch v := v.(type) {
	case descriptor:
		switch {
		case v.kind == "staticmethod":
			return v.target
		case v.kind == "classmethod" && instance != nil && instance.instanceOf != nil:
			return bound{instance.instanceOf, v.target}
		case v.kind == "classmethod":
			return bound{this, v.target}
		}
		return m.call(v.target, positional(this))
	case *function:
		if v.def.Getter {
			return m.call(bound{this, v}, arguments{})
		}
		if m.language == ir.JavaScript && holder != instance && v.def.OwnThis && holder.module == nil {
			return bound{this, v}
		}
	case *foreign:
		if v.wrapped == nil {
			return v
		}
	default:
		if holder.class != nil {
			if got, found := m.special(v, "__get__", this, holder); found {
				return got
			}
		}
		return v
	}
	if m.language != ir.JavaScript && holder.class != nil && instance != nil && instance.class == nil {
		return bound{this, v}
	}
	return v
}

// fallbackMember tries what can answer to any name: a model's patterns, a library's base class, a package's modules.
func (m *machine) fallbackMember(o *object, this value, name string, depth int) (value, bool) {
	if o.instanceOf != nil && m.language == ir.Go {
		return m.structMember(o, name, depth)
	}
	holders := lineage(o)
	// A subclass of a client has both the client's constructor and a client among its parents.
	if last := holders[len(holders)-1]; last.isClient && !m.inModel() {
		return m.unlistedMember(last, this, name), true
	}
	for _, holder := range holders {
		if holder.module != nil && m.language == ir.Python {
			if v, found := m.submodule(holder.module, name); found {
				return v, true
			}
		}
		if holder.model != nil && !m.inModel() {
			return m.unlistedMember(holder, this, name), true
		}
		for _, parent := range holder.parents {
			if _, isMethod := parent.(modelMethod); isMethod || isObject(parent) {
				continue
			} else if isUnknown(parent) && !holder.isRecord() && holder.module == nil {
				return bound{this, m.member(parent, name)}, true
			}
			return m.member(parent, name), true
		}
	}
	return nil, false
}
