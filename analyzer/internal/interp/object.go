package interp

import (
	"github.com/alps-project/alps/analyzer/internal/ir"
	"github.com/alps-project/alps/analyzer/internal/sdk"
)

// object is a record, a dictionary, a module, a class, an instance or an SDK handle.
type object struct {
	*table
	born int
	// parents are searched for members that the object lacks: its class, a class's bases, a module's re-exports.
	parents []value
	// open objects may have fields that the source does not show.
	open bool
	// dictionary says that fields are entries, apart from members: a Python dict, a JavaScript Map, a Go map.
	dictionary bool
	// fieldsOf is set on the __dict__ of an instance, whose table it shares.
	fieldsOf *object
	// filler makes the value of a key that a defaultdict lacks.
	filler value
	// element is the type of a Go map's values.
	element value

	// class is set on a class, and instanceOf on what it makes.
	class      *class
	instanceOf *object
	// module is set on a module.
	module *module

	// model is set on a handle. Its origin is the import that it came from.
	model    *sdk.Type
	origin   string
	isClient bool
}

type roomyObject struct {
	object
	room roomyTable
}

func (m *machine) newObject() *object {
	both := m.space.objects.one()
	both.table, both.born = both.room.prepared(m.space), m.clock
	return &both.object
}

// isRecord reports whether the object is only data.
func (o *object) isRecord() bool {
	return o.class == nil && o.instanceOf == nil && o.module == nil && (o.model == nil || o.model.Plain)
}

// set writes a field. A name with a wildcard stands for many fields, so it keeps what it had.
func (m *machine) set(o *object, name string, v value) {
	keep(v)
	c := o.find(name)
	if c == nil {
		c = o.add(name, absent, o.born)
	}
	if text(name).hasWildcard() {
		v = join(without(c.value, isAbsent), v)
	}
	m.write(c, v)
}

// own returns a field of the object itself, or absent.
func (m *machine) own(o *object, name string) value {
	var found value = absent
	if c := o.find(name); c != nil {
		if found = m.valueOf(c); !text(name).hasWildcard() && !includes(found, absent) {
			return found
		}
	}
	if o.patterns == 0 && text(name).isLiteral() {
		return found
	}
	m.spend(len(o.names))
	for i, other := range o.names {
		if text(other).mayEqual(text(name)) {
			found = join(found, m.force(o.cells[i].value))
		}
	}
	return join(found, absent)
}

// missing is what a field that the source never set holds.
func (o *object) missing() value {
	if o.open {
		return unknown
	}
	return absent
}

// entry reads object[key], or a field as data.
func (m *machine) entry(o *object, key string) value {
	found := m.own(o, key)
	switch {
	case !o.open || !includes(found, absent):
		return found
	case o.element != nil:
		return join(without(found, isAbsent), m.unknownOf(o.element))
	}
	return join(without(found, isAbsent), unknown)
}

// fields calls visit with each field that may be there, as data.
func (m *machine) fields(o *object, visit func(name string, v value)) {
	m.spend(len(o.names))
	for i, name := range o.names {
		v := m.valueOf(o.cells[i])
		if f, ok := v.(*function); ok && f.def.Getter {
			v = m.call(bound{o, f}, arguments{})
		}
		if v != absent {
			visit(name, v)
		}
	}
	if o.module == nil {
		return
	}
	for _, parent := range o.parents {
		if source, ok := parent.(*object); ok && source.model == nil && !source.module.listing() {
			o.module.beingListed = true
			m.fields(source, visit)
			o.module.beingListed = false
		}
	}
}

// storeEntry writes object[key]. An uncertain write keeps what was there too.
func (m *machine) storeEntry(o *object, key, v value, certain bool) {
	if name, ok := key.(text); ok && certain {
		m.set(o, string(name), v)
		return
	}
	keys := m.keysOf(key)
	for _, name := range keys {
		if c := o.find(string(name)); c != nil && (!certain || len(keys) > 1) {
			m.set(o, string(name), join(c.value, v))
		} else if !certain || len(keys) > 1 {
			m.set(o, string(name), join(absent, v))
		} else {
			m.set(o, string(name), v)
		}
	}
}

// keysOf returns the field names that a key may be. A class or a function, as
// the key of a container of dependencies, is named by its place in the source.
func (m *machine) keysOf(key value) []text {
	return textsOf(mapOptions(key, func(option value) value {
		switch option := option.(type) {
		case *object:
			if option.class != nil {
				return text("class " + option.class.def.Name + " of " + option.class.module.file.Path)
			}
		case *list:
			return m.joinTexts(",", positional(option))
		case *function:
			return text("function " + option.def.Name + " of " + option.module.file.Path)
		}
		return option
	}))
}

func (m *machine) shallowCopy(o *object) *object {
	twin := m.newObject()
	own := twin.table
	*twin = *o
	twin.table, twin.born = own, m.clock
	m.spend(len(o.names))
	for i, name := range o.names {
		twin.add(name, o.cells[i].value, m.clock)
	}
	return twin
}

func (m *machine) record(n *ir.Record) value {
	if n.Type != nil {
		return m.composite(n)
	}
	o := m.newObject()
	o.dictionary = m.frame.module.file.Language == ir.Python && m.frame.module.library == nil
	for _, item := range n.Items {
		if item.Spread != ir.Single {
			m.spread(o, m.eval(item.Value))
			continue
		}
		key := m.eval(item.Key)
		m.storeEntry(o, key, m.eval(item.Value), true)
	}
	return o
}
