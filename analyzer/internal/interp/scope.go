package interp

import "github.com/alps-project/alps/analyzer/internal/ir"

// table holds named cells in the order of their making.
type table struct {
	names []string
	cells []*cell
	// spare holds cells that are not in use yet.
	spare []cell
	// index is built once a scan would be slow.
	index map[string]*cell
	// patterns counts the names that are not literal.
	patterns int
	// space gives the table room to grow. Nil stands for the heap.
	space *workspace
}

const smallTable = 12

func (t *table) find(name string) *cell {
	if t.index != nil {
		return t.index[name]
	}
	for i, own := range t.names {
		if own == name {
			return t.cells[i]
		}
	}
	return nil
}

func (t *table) add(name string, v value, since int) *cell {
	if len(t.spare) == 0 {
		t.grow()
	}
	c := &t.spare[0]
	*c, t.spare = cell{v, since}, t.spare[1:]
	t.names, t.cells = append(t.names, name), append(t.cells, c)
	if !text(name).isLiteral() {
		t.patterns++
	}
	if t.index != nil {
		t.index[name] = c
	} else if len(t.names) > smallTable {
		t.index = make(map[string]*cell, 2*smallTable)
		for i, name := range t.names {
			t.index[name] = t.cells[i]
		}
	}
	return c
}

func (t *table) grow() {
	count := min(len(t.cells)+1, smallTable)
	if t.space == nil {
		t.spare = make([]cell, count)
		return
	}
	t.spare, t.names, t.cells = t.space.cells.take(count), t.space.names.grown(t.names), t.space.pointers.grown(t.cells)
}

// scope holds variables. The fields of a Python module or class are the same table as its scope's.
type scope struct {
	*table
	parent *scope
	// imported are the modules whose names a star import makes visible here.
	imported []value
}

// roomyTable is a table with its first cells, in one allocation.
type roomyTable struct {
	table
	firstNames [3]string
	firstCells [3]*cell
	storage    [3]cell
}

func (r *roomyTable) prepared(space *workspace) *table {
	r.names, r.cells, r.spare, r.space = r.firstNames[:0], r.firstCells[:0], r.storage[:], space
	return &r.table
}

type roomyScope struct {
	scope
	room roomyTable
}

func (m *machine) newScope(parent *scope) *scope {
	both := m.space.scopes.one()
	both.table, both.parent = both.room.prepared(m.space), parent
	return &both.scope
}

func (s *scope) lookup(name string) *cell {
	for ; s != nil; s = s.parent {
		if c := s.find(name); c != nil {
			return c
		}
	}
	return nil
}

// lazy is a value that is worked out when the cell that holds it is read.
type lazy struct {
	node   *ir.Lazy
	scope  *scope
	module *module
	result value
	// busy breaks cycles.
	busy, done bool
}

func isImported(n ir.Node) bool { _, ok := n.(*ir.Member); return ok }

func isLazy(v value) bool { _, ok := v.(*lazy); return ok }

func (m *machine) force(v value) value {
	switch v := v.(type) {
	case *union:
		if anyOption(v, isLazy) {
			return mapOptions(v, m.force)
		}
	case *lazy:
		if v.busy {
			return unknown
		} else if !v.done {
			v.busy = true
			v.result = m.evalIn(v.module, v.scope, v.node.Value)
			// What an import from a library gives does not change.
			_, fromLibrary := v.result.(modelMethod)
			v.busy, v.done = false, v.node.Once || fromLibrary && isImported(v.node.Value)
		}
		return v.result
	}
	return v
}

func (m *machine) variable(name string) value {
	f := m.frame
	if c := f.scope.lookup(name); c != nil {
		if m.testing > 0 && f.module.file.Shared[name] {
			m.doubts++
		}
		return m.noticed(m.valueOf(c))
	}
	if f.module.library != nil {
		return m.modelName(name)
	}
	for s := f.scope; s != nil; s = s.parent {
		for _, source := range s.imported {
			if o, ok := source.(*object); ok {
				if v, found := m.lookup(o, o, name); found {
					return m.noticed(v)
				}
			}
		}
	}
	return m.global(name)
}

func (m *machine) setVariable(name string, v value, binding ir.Binding) {
	f := m.frame
	home := f.scope
	switch binding {
	case ir.FunctionWide:
		home = f.locals
	case ir.Global:
		home = f.module.globals
	case ir.Existing:
		for home != nil && home.find(name) == nil {
			home = home.parent
		}
		if home == nil {
			home = f.module.globals
		}
	}
	m.declare(home, name, v)
}

func (m *machine) declare(s *scope, name string, v value) {
	keep(v)
	if c := s.find(name); c != nil {
		m.write(c, v)
	} else {
		s.add(name, v, m.clock)
	}
}
