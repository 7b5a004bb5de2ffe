package interp

import (
	"slices"
	"strconv"

	"github.com/alps-project/alps/analyzer/internal/ir"
)

// list is an array, a tuple, a set or a channel. It only ever gains elements, so it needs no history.
type list struct {
	// items surely come first, in this order. Any number of extra elements follow, unless that is nil.
	items []value
	extra value
	// region is the stretch of unconditional code that made the list. An append there surely happens, once.
	region int
	// results marks the several results of a Go function.
	results bool
	// channel marks a Go channel, whose elements have no places.
	channel bool
	// element is the type of a Go slice's elements.
	element value
	// returned is the result of the generator that yielded the elements.
	returned value
}

// maxItems is how many elements of a list are told apart.
const maxItems = 128

func (m *machine) newList(items ...value) *list {
	l := m.space.lists.one()
	l.items, l.region = items, m.region
	return l
}

// anyElement returns the value that stands for every element.
func (l *list) anyElement() value { return join(joinAll(l.items), l.extra) }

func (l *list) isEmpty() bool { return len(l.items) == 0 && l.extra == nil }

// shuffle forgets the order and the number of the elements.
func (l *list) shuffle() { l.items, l.extra = nil, l.anyElement() }

func (m *machine) push(l *list, v value) {
	keep(v)
	if l.region == m.region && !l.channel && l.extra == nil && len(l.items) < maxItems {
		l.items = append(m.space.values.grown(l.items), v)
	} else {
		m.addExtra(l, v)
	}
}

// addExtra gives up on the elements of a very long list of records, which is data and no request.
func (m *machine) addExtra(l *list, v value) {
	if l.isEmpty() && v != nil {
		m.filled = append(m.filled, l.region)
	}
	count := len(options(l.extra))
	if m.spend(count / 8); count >= 4*maxItems {
		m.handOver(v, false)
		v = unknown
	}
	l.extra = join(l.extra, v)
}

func (m *machine) pushAll(l *list, source value) {
	items, extra := m.elements(source)
	for _, item := range items {
		m.push(l, item)
	}
	m.addExtra(l, extra)
}

func (m *machine) listOf(n *ir.List) value {
	l := m.newList()
	l.results = n.Results
	for _, item := range n.Items {
		// Evaluating an element cannot make the list's own making conditional.
		v := m.eval(item.Value)
		if l.region = m.region; item.Spread == ir.Single {
			m.push(l, v)
		} else {
			m.pushAll(l, v)
		}
	}
	return l
}

// elements returns what iterating over v gives: items in order, then any number of extra.
func (m *machine) elements(v value) (items []value, extra value) {
	switch v := v.(type) {
	case nil:
		return nil, nil
	case *union:
		real := without(v, isNothing)
		if _, several := real.(*union); !several {
			return m.elements(real)
		}
		for _, option := range options(real) {
			extra = join(extra, m.anyElement(option))
		}
		return nil, extra
	case *list:
		m.spend(len(v.items) / 8)
		return slices.Clip(v.items), v.extra
	case *object:
		return m.objectElements(v)
	case *function, bound:
		if m.language != ir.Go {
			break
		}
		// Go ranges over a function by giving it one to call.
		m.call(v, positional(&primitive{func(_ *machine, args arguments) value {
			extra = join(extra, joinAll(args.list))
			return unknown
		}}))
		return nil, extra
	case event:
		return nil, v
	case *foreign:
		return nil, v.child("[]")
	}
	if isNothing(v) {
		return nil, nil
	}
	return nil, unknown
}

func (m *machine) objectElements(o *object) (items []value, extra value) {
	if iterator, found := m.lookup(o, o, "__iter__"); found {
		if result := m.call(iterator, arguments{}); result != value(o) {
			return m.elements(result)
		}
	}
	for _, name := range []string{"__next__", "__anext__"} {
		if next, found := m.special(o, name); found {
			return nil, next
		}
	}
	if iterator, found := m.special(o, "__aiter__"); found && iterator != value(o) {
		return m.elements(iterator)
	}
	if !o.dictionary && !o.isRecord() {
		return nil, unknown
	}
	if m.language == ir.JavaScript {
		return m.elements(m.entries(o, func(key, v value) value { return m.newList(key, v) }))
	}
	return m.elements(m.entries(o, func(key, _ value) value { return key }))
}

func (m *machine) anyElement(v value) value {
	items, extra := m.elements(v)
	return join(joinAll(items), extra)
}

// entries lists what pick makes of each key of v and its value.
func (m *machine) entries(v value, pick func(key, v value) value) *list {
	result := m.newList()
	for _, option := range options(v) {
		certain := option == without(v, isNothing)
		switch option := option.(type) {
		case *object:
			m.fields(option, func(name string, field value) {
				entry := pick(text(name).value(), without(field, isAbsent))
				if certain && !text(name).hasWildcard() && !includes(field, absent) {
					m.push(result, entry)
				} else {
					m.addExtra(result, entry)
				}
			})
			if option.open {
				m.addExtra(result, pick(unknown, m.unknownOf(option.element)))
			}
		case *list:
			for i, item := range option.items {
				if certain {
					m.push(result, pick(number(strconv.Itoa(i)), item))
				} else {
					m.addExtra(result, pick(unknown, item))
				}
			}
			if option.extra != nil {
				m.addExtra(result, pick(unknown, option.extra))
			}
		default:
			if !isNothing(option) {
				m.addExtra(result, pick(unknown, m.anyElement(option)))
			}
		}
	}
	return result
}

func integer(v value) (int, bool) {
	n, ok := v.(number)
	i, err := strconv.Atoi(string(n))
	return i, ok && err == nil
}

func (l *list) at(key value) value {
	i, known := integer(key)
	if known && i < 0 && l.extra == nil {
		i += len(l.items)
	}
	switch {
	case known && i >= 0 && i < len(l.items):
		return l.items[i]
	case known && i >= 0:
		return join(l.extra, absent)
	case l.isEmpty():
		return absent
	}
	return l.anyElement()
}

// bounds resolves a slice's ends, which may be missing or count from the end.
func bounds(from, to value, length int) (start, end int, known bool) {
	resolve := func(v value, missing int) (int, bool) {
		if v == nil || isNothing(v) {
			return missing, true
		}
		i, ok := integer(v)
		if i < 0 {
			i += length
		}
		return min(max(i, 0), length), ok
	}
	start, knownStart := resolve(from, 0)
	end, knownEnd := resolve(to, length)
	return start, max(start, end), knownStart && knownEnd
}

func (m *machine) slice(v, from, to value) value {
	return mapOptions(v, func(option value) value {
		switch option := option.(type) {
		case *list:
			part := m.newList()
			if start, end, known := bounds(from, to, len(option.items)); known && option.extra == nil {
				part.items = slices.Clone(option.items[start:end])
			} else {
				part.extra = option.anyElement()
			}
			return part
		case text:
			return option.slice(from, to)
		case event, *foreign:
			return option
		}
		return unknown
	})
}
