package interp

import (
	"slices"

	"github.com/alps-project/alps/analyzer/internal/ir"
)

// This file runs the methods that Python calls by itself.

// special calls such a method of an instance, if its class has it.
func (m *machine) special(v value, name string, args ...value) (result value, found bool) {
	instance, ok := v.(*object)
	if !ok || instance.instanceOf == nil || m.language != ir.Python {
		return nil, false
	}
	method, found := m.lookup(instance, instance, name)
	if !found || !anyOption(method, func(option value) bool { return definitionOf(option) != nil }) {
		return nil, false
	}
	return m.call(method, positional(args...)), true
}

// hasOwnTruth reports whether an instance may count as false.
func hasOwnTruth(instance *object) bool {
	return instance.instanceOf != nil && slices.ContainsFunc(lineage(instance), func(o *object) bool {
		return o.find("__bool__") != nil || o.find("__len__") != nil
	})
}

// announceClass tells a new class's attributes and bases of it.
func (m *machine) announceClass(c *object) {
	for i, name := range c.names {
		if attribute, ok := c.cells[i].value.(*object); ok && attribute.instanceOf != nil {
			if notify, found := m.lookup(attribute, attribute, "__set_name__"); found {
				m.call(notify, positional(c, text(name)))
			}
		}
	}
	if notify, found := m.lookupIn(lineage(c)[1:], c, "__init_subclass__"); found {
		args := arguments{more: unknown}
		if _, isUnbound := notify.(*function); isUnbound {
			args = m.prepended(c, args)
		}
		m.call(notify, args)
	}
}

// isInstance tests a value against some classes of the project, and kinds as [isKind] takes them.
func isInstance(v value, kinds []value) (result answer) {
	for _, option := range options(v) {
		one := mayFail
		for _, kind := range kinds {
			if a := hasClass(option, kind); a == mayHold || one != mayHold && a == undecided {
				one = a
			}
		}
		result |= one
	}
	return result
}

func hasClass(v, kind value) answer {
	instance, isObject := v.(*object)
	c, isClass := kind.(*object)
	switch {
	case isText(kind) && (isText(v) || isList(v) || isObject && instance.dictionary):
		// A tuple, a set and a generator are lists here too.
		if isKind(v, kind) && isList(v) {
			return undecided
		}
		return decided(isKind(v, kind))
	case isClass && c.class != nil && isObject && slices.Contains(lineage(instance), c):
		return mayHold
	}
	return undecided
}
