package interp

import "github.com/alps-project/alps/analyzer/internal/ir"

func (m *machine) binary(n *ir.Binary) value {
	if n.Operator == ir.And || n.Operator == ir.Or || n.Operator == ir.Coalesce {
		return m.logical(n)
	}
	left, right := m.eval(n.Left), m.eval(n.Right)
	switch n.Operator {
	case ir.Equal:
		return m.equal(left, right).value()
	case ir.In:
		return m.contains(right, left).value()
	case ir.Add:
		return m.add(left, right)
	case ir.Modulo:
		return mapOptions(left, func(format value) value { return m.percentFormat(format, right) })
	case ir.Divide:
		if anyOption(left, isText) {
			return concat(left, text("/"), right)
		}
	case ir.Merge:
		if isPipeline(left) || isPipeline(right) {
			return m.callForeign(m.space.newForeign("|", false), positional(null, left, right))
		} else if anyOption(left, isObject) || anyOption(right, isObject) {
			merged := m.newObject()
			merged.dictionary = true
			m.spread(merged, left)
			m.spread(merged, right)
			return merged
		}
	}
	return unknown
}

// isPipeline reports whether v gives | a library's meaning, as the steps of a LangChain chain do.
func isPipeline(v value) bool {
	return anyOption(v, func(option value) bool {
		o, isObject := option.(*object)
		library, isLibrary := option.(*foreign)
		return isFunction(option) || isObject && o.model != nil && o.model.Member("$handed") != nil || isLibrary && library.holdsCode()
	})
}

func isList(v value) bool { _, ok := v.(*list); return ok }

func (m *machine) add(left, right value) value {
	switch {
	case left == nil || right == nil:
		return nil
	case anyOption(left, isText) || anyOption(right, isText):
		return concat(left, right)
	case anyOption(left, isList) || anyOption(right, isList):
		sum := m.newList()
		m.pushAll(sum, left)
		m.pushAll(sum, right)
		return sum
	}
	return unknown
}

func (m *machine) logical(n *ir.Binary) value {
	doubts := m.doubts
	left, holds := m.test(n.Left)
	kept, goesOn := m.truthy(left), holds.negated()
	switch {
	case n.Operator == ir.And:
		kept, goesOn = m.falsy(left), holds
	case n.Operator == ir.Coalesce && doubts == m.doubts:
		kept, goesOn = without(left, isNothing), m.equal(left, absent)
	case n.Operator == ir.Coalesce:
		kept = without(left, isNothing)
	}
	// To a model, a name that is a variable is given.
	if m.inModel() && n.Operator == ir.Or && left != nil && !anyOption(left, func(option value) bool { return !isText(option) || option == text("") }) {
		return left
	}
	if name, ok := n.Right.(*ir.Name); ok && name.Name == "unknown" && n.Operator == ir.Or && kept != nil && m.inModel() {
		goesOn = mayFail // Beside a real name, a missing one is a path that the program does not follow.
	}
	switch goesOn {
	case mayFail:
		return kept
	case mayHold:
		return m.eval(n.Right)
	}
	var right value
	m.perhaps(func() {
		if n.Operator != ir.Coalesce {
			m.assume(n.Left, n.Operator == ir.And)
		}
		right = m.eval(n.Right)
	})
	if n.Operator == ir.And {
		return join(kept, right)
	}
	return m.orElse(kept, right)
}

// withDefault returns v, or what fallback gives where v may be missing.
func (m *machine) withDefault(v value, fallback func() value) value {
	missing := isAbsent
	if m.language == ir.JavaScript {
		missing = isNothing
	}
	given := without(v, missing)
	if given == nil {
		return fallback()
	}
	if given == v && !anyOption(v, func(option value) bool { return isUnknown(option) || m.mayBeUnset(option) }) {
		return v
	}
	var other value
	m.perhaps(func() { other = fallback() })
	if given != v {
		return join(given, other)
	}
	return m.orElse(given, other)
}
