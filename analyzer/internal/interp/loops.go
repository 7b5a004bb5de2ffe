package interp

import (
	"slices"

	"github.com/alps-project/alps/analyzer/internal/ir"
)

// A loop runs until its variables settle, or for maxPasses. One inside deepLoops others runs twice at most.
const (
	maxPasses = 3
	deepLoops = 3
)

// repeat runs code that the program may run any number of times.
func (m *machine) repeat(body func()) {
	m.loops++
	for pass := 1; ; pass++ {
		start, regions, filled := m.now(), m.regions, len(m.filled)
		m.perhaps(body)
		last := pass == maxPasses || pass > 1 && m.loops > deepLoops
		// Lists have no history, so one that was empty before this pass is noted apart.
		again := slices.ContainsFunc(m.filled[filled:], func(region int) bool { return region <= regions })
		m.changes(start, func(c *cell, then value) {
			if !gained(then, c.value) {
				return
			}
			if again = true; pass > 1 && slices.ContainsFunc(options(c.value), func(v value) bool { return isText(v) && !includes(then, v) }) {
				m.write(c, oneOf(widenTexts(options(c.value))))
			}
		})
		if !again || last {
			break
		}
	}
	m.loops--
}

// gained reports whether another pass could do something new with a variable.
// A fresh object in place of an older one is taken to be much the same.
func gained(then, now value) bool {
	for _, option := range options(now) {
		if includes(then, option) {
			continue
		}
		switch option := option.(type) {
		case text, number, constant:
			if !anyOption(then, isUnknown) {
				return true
			}
		default:
			if !anyOption(then, func(old value) bool { return sameKind(old, option) }) {
				return true
			}
		}
	}
	return false
}

func sameKind(a, b value) bool {
	switch a := a.(type) {
	case *object:
		b, ok := b.(*object)
		return ok && a.model == b.model && a.instanceOf == b.instanceOf && a.class == b.class
	case *list:
		b, ok := b.(*list)
		return ok && (!a.isEmpty() || b.isEmpty())
	case *function:
		b, ok := b.(*function)
		return ok && a.def == b.def
	case bound:
		b, ok := b.(bound)
		return ok && sameKind(a.this, b.this) && sameKind(a.target, b.target)
	}
	return a == b || isUnknown(a) && isUnknown(b)
}

func (m *machine) loop(n *ir.Loop) {
	f, outer := m.frame, m.frame.scope
	pass := func(element value) {
		f.scope = m.newScope(outer)
		if pair, ok := element.(*list); ok && m.byEntry(n) {
			m.assign(n.Key, pair.items[0], n.Binding)
			element = pair.items[1]
		}
		m.assign(n.Value, element, n.Binding)
		m.catching(ir.Continue, func() { m.eval(n.Body) })
		f.scope = outer
	}
	m.catching(ir.Break, func() {
		if n.Over == nil {
			m.repeat(func() { pass(nil) })
			return
		}
		over := m.eval(n.Over)
		if m.waits(over) {
			return
		}
		items, extra := m.iterated(n, over)
		for _, item := range items {
			if !m.stopped {
				pass(item)
			}
		}
		// A list that seems empty may have been filled where the interpreter could not see.
		if !m.stopped && (extra != nil || len(items) == 0 && !m.inModel()) {
			m.repeat(func() { pass(extra) })
		}
	})
}

// byEntry reports whether a loop gives keys, as well as or in place of elements.
func (m *machine) byEntry(n *ir.Loop) bool {
	return n.Key != nil || m.frame.module.file.Language == ir.Go
}

func (m *machine) iterated(n *ir.Loop, over value) (items []value, extra value) {
	if !m.byEntry(n) {
		return m.elements(over)
	}
	// Go gives a channel's elements where it gives a slice's indexes.
	isChannel := anyOption(over, func(option value) bool { l, ok := option.(*list); return ok && l.channel || isFunction(option) })
	entries := m.entries(over, func(key, v value) value {
		if isChannel {
			key = v
		}
		return m.newList(key, v)
	})
	if entries.extra == nil && len(entries.items) > 0 {
		return entries.items, nil
	}
	var keys, values value
	for _, pair := range options(entries.extra) {
		keys, values = join(keys, m.index(pair, number("0"))), join(values, m.index(pair, number("1")))
	}
	return entries.items, m.newList(keys, values)
}
