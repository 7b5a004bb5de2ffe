package interp

import (
	"slices"

	"github.com/alps-project/alps/analyzer/internal/ir"
)

func (m *machine) control(n ir.Node) value {
	switch n := n.(type) {
	case *ir.Block:
		return m.block(n)
	case *ir.If:
		return m.conditional(n)
	case *ir.Loop:
		m.loop(n)
	case *ir.Try:
		m.try(n)
	case *ir.Exit:
		m.exit(n.Kind, m.eval(n.Value))
		return nil
	}
	return unknown
}

func (m *machine) sequence(body []ir.Node) (last value) {
	for _, n := range body {
		if m.stopped {
			return nil
		}
		if m.frame.trying > 0 {
			m.now() // A handler may see the state after any statement.
		}
		last = m.eval(n)
	}
	return last
}

func (m *machine) block(n *ir.Block) (last value) {
	f, outer := m.frame, m.frame.scope
	if n.Scoped {
		f.scope = m.newScope(outer)
	}
	if n.Breakable {
		m.catching(ir.Break, func() { m.sequence(n.Body) })
	} else {
		last = m.sequence(n.Body)
	}
	f.scope = outer
	return last
}

func (m *machine) exit(kind ir.ExitKind, v value) {
	f := m.frame
	if kind == ir.Return {
		m.noteReturn(v)
		f.result = join(f.result, v)
	}
	if kind != ir.Throw {
		f.jumps++
	} else {
		m.rememberMethods(v)
	}
	f.exits[kind] = append(m.space.moments.grown(f.exits[kind]), m.now())
	m.stopped = true
}

// catching runs body, and carries on from its end and from each exit of one kind.
func (m *machine) catching(kind ir.ExitKind, body func()) {
	f, region := m.frame, m.region
	outer, jumps := f.exits[kind], f.jumps
	f.exits[kind] = nil
	body()
	if f.jumps -= len(f.exits[kind]); f.jumps == jumps {
		m.region = region
	}
	m.resume(f.exits[kind])
	f.exits[kind] = outer
}

// resume carries on from the current state, unless that path has stopped, and from each of some moments.
func (m *machine) resume(moments []moment) {
	for _, at := range slices.Backward(moments) {
		m.spend((len(m.log) - at.logged) / 16)
		if m.stopped {
			m.restore(at)
		} else {
			m.merge(at)
		}
		m.stopped = false
	}
}

// branches runs each of several alternatives from the current state, and merges those that go on.
func (m *machine) branches(count int, arm func(i int) value) (result value) {
	if count == 1 {
		return arm(0)
	}
	f, start, region := m.frame, m.now(), m.region
	jumps, stopped := f.jumps, m.stopped
	ends := make([]moment, 0, 4)
	for i := range count {
		if i > 0 {
			if !m.stopped {
				ends = append(ends, m.now())
			}
			m.spend((len(m.log) - start.logged) / 16)
			m.restore(start)
		}
		m.stopped = stopped
		m.newRegion()
		result = join(result, arm(i))
	}
	m.resume(ends)
	if m.region = region; f.jumps != jumps {
		m.newRegion()
	}
	return result
}

func (m *machine) newRegion() {
	m.regions++
	m.region = m.regions
}

// each runs f on each option of v, as alternatives.
func (m *machine) each(v value, f func(option value) value) value {
	if u, ok := v.(*union); ok {
		return m.branches(len(u.options), func(i int) value { return f(u.options[i]) })
	} else if v == nil {
		return nil
	}
	return f(v)
}

// perhaps runs code that the program may skip.
func (m *machine) perhaps(body func()) {
	m.branches(2, func(i int) value {
		if i == 1 {
			body()
		}
		return nil
	})
}

func isText(v value) bool { _, ok := v.(text); return ok }

func (m *machine) try(n *ir.Try) {
	f, start, jumps := m.frame, m.now(), m.frame.jumps
	if len(n.Handlers) > 0 {
		f.trying++
	}
	m.eval(n.Body)
	if len(n.Handlers) > 0 {
		f.trying--
		region := m.region
		if m.language == ir.Python {
			m.recovering(start, func() { m.runHandlers(n, start) })
		} else {
			m.runHandlers(n, start)
		}
		if f.jumps == jumps {
			m.region = region
		}
	}
	if n.Finally != nil {
		stopped := m.stopped
		m.stopped = false
		m.eval(n.Finally)
		m.stopped = m.stopped || stopped
	}
}

// runHandlers starts them from every state that the try block passed through.
func (m *machine) runHandlers(n *ir.Try, start moment) {
	var ends []moment
	if !m.stopped {
		ends = append(ends, m.now())
	}
	m.newRegion()
	m.spend((len(m.log) - start.logged) / 4)
	m.mergeSince(start)
	m.stopped = false
	m.branches(len(n.Handlers), func(i int) value { return m.eval(n.Handlers[i]) })
	m.resume(ends)
}
