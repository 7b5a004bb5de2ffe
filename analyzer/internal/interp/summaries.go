package interp

import (
	"slices"

	"github.com/alps-project/alps/analyzer/internal/ir"
)

// Running every call afresh is exact, and on some programs exponential. So the steps that each
// function has cost decide how its next call is treated. Most functions never pass the first limit.
const (
	// From here on, a call like an earlier one repeats that one's summary.
	summariseAfter = 2_000
	// From here on, the data in the arguments is taken as unknown, so that calls differ only by their code.
	// That widens names, so a function that has made requests is given longer.
	// After twice as many, code that lies deep in the arguments no longer tells calls apart either.
	blurAfter, blurRequestsAfter = 50_000, 400_000
	// A function that costs less than this per call is cheaper to run than to look up.
	cheapCall = 60
	// maxSummaries is how many are kept of one function for like arguments, in different states of the program.
	maxSummaries = 4
)

// summaries holds what calls have cost and done.
type summaries struct {
	costs map[*ir.Func]*cost
	// reads logs the cells that are read while recording is above zero.
	reads     []cellValue
	recording int
	// requests counts the permissions that have been recorded, with repeats.
	requests int
}

type cost struct {
	calls, steps int
	// since is the count of steps at which the outermost running call began, and running counts such calls.
	since, running int
	requests       bool
	known          map[uint64][]*summary
}

type cellValue struct {
	cell  *cell
	value value
}

// summary is what one call did, apart from the permissions that it recorded.
type summary struct {
	// given are the objects and lists in its arguments, in the order of their fingerprint.
	given []value
	// fields are what it wrote to each of those objects.
	fields []*table
	// reads and writes are of all other cells that were there before.
	reads, writes []cellValue
	result        value
	done          bool
}

// ran reports whether a function of the project has been called.
func (s *summaries) ran(def *ir.Func) bool { return s.costs[def] != nil }

// economically runs a call, or repeats an earlier one.
func (m *machine) economically(callee *function, args arguments) (result value) {
	c := m.costs[callee.def]
	if c == nil {
		c = m.space.costs.one()
		m.costs[callee.def] = c
	}
	if c.running++; c.running == 1 {
		c.since = m.steps
	}
	requests, spent := m.requests, c.steps+m.steps-c.since
	if c.calls++; spent < summariseAfter || spent < cheapCall*c.calls && c.known == nil || m.muted > 0 {
		result = m.runFunction(callee, args)
	} else {
		result = m.summarised(callee, args, c, c.detail(spent))
	}
	if c.running--; c.running == 0 {
		c.steps += m.steps - c.since
	}
	c.requests = c.requests || m.requests != requests
	return result
}

func (c *cost) detail(spent int) detail {
	limit := blurAfter
	if c.requests {
		limit = blurRequestsAfter
	}
	return detail(min(spent/limit, int(nearCode)))
}

func (m *machine) summarised(callee *function, args arguments, c *cost, detail detail) value {
	blur := detail != everything
	if blur {
		args = args.blurred()
	}
	key, given := m.fingerprint(callee, args, detail)
	earlier := c.known[key]
	for i, s := range slices.Backward(earlier) {
		switch {
		case !s.done:
			return unknown
		case len(s.given) != len(given):
		case detail == nearCode || blur && i == maxSummaries-1 || m.stillHolds(s):
			return m.replay(s, given)
		}
	}
	s := &summary{given: given}
	if c.known == nil {
		c.known = map[uint64][]*summary{}
	}
	c.known[key] = append(earlier[max(0, len(earlier)+1-maxSummaries):], s)
	start, firstRead := m.now(), len(m.reads)
	m.recording++
	result := m.runFunction(callee, args)
	m.summarise(s, start, m.reads[firstRead:], result)
	if m.reads = m.reads[:firstRead]; m.recording > 1 {
		m.reads = append(m.reads, s.reads...)
	}
	m.recording--
	return result
}

// valueOf returns a cell's value.
func (m *machine) valueOf(c *cell) value {
	if m.recording > 0 {
		m.reads = append(m.reads, cellValue{c, c.value})
	}
	return m.force(c.value)
}

func (m *machine) summarise(s *summary, start moment, reads []cellValue, result value) {
	m.spend((len(reads) + len(m.log) - start.logged) / 16)
	seen := map[*cell]bool{}
	s.fields = make([]*table, len(s.given))
	for i, v := range s.given {
		o, ok := v.(*object)
		if !ok {
			continue
		}
		s.fields[i] = &table{}
		for at, c := range o.cells {
			if seen[c] = true; c.since > start.clock {
				s.fields[i].add(o.names[at], c.value, 0)
			}
		}
	}
	m.changes(start, func(c *cell, then value) {
		if !seen[c] && c.value != then {
			seen[c] = true
			s.writes, s.reads = append(s.writes, cellValue{c, c.value}), append(s.reads, cellValue{c, join(then, c.value)})
		}
	})
	for _, read := range reads {
		if !seen[read.cell] && read.cell.since <= start.clock {
			seen[read.cell], s.reads = true, append(s.reads, read)
		}
	}
	s.result, s.done = m.detached(result, s, start), true
}

// stillHolds reports whether nothing that a call read has gained a value since.
func (m *machine) stillHolds(s *summary) bool {
	m.spend(len(s.reads) / 16)
	return !slices.ContainsFunc(s.reads, func(read cellValue) bool {
		return read.cell.value != read.value && gained(read.value, read.cell.value)
	})
}

// replay does to the present arguments, and to the program's state, what the earlier call did.
func (m *machine) replay(s *summary, given []value) value {
	present := func(v value) value {
		return mapOptions(v, func(option value) value {
			if at := slices.Index(s.given, option); at >= 0 {
				return given[at]
			}
			return option
		})
	}
	m.spend(len(given) * len(given) / 16)
	for i, v := range given {
		switch v := v.(type) {
		case *object:
			if earlier, ok := s.given[i].(*object); ok {
				v.open = v.open || earlier.open
				for at, name := range s.fields[i].names {
					m.set(v, name, present(s.fields[i].cells[at].value))
				}
				if len(earlier.parents) > len(v.parents) {
					v.parents = earlier.parents
				}
			}
		case *list:
			if earlier, ok := s.given[i].(*list); ok && earlier != v {
				m.addExtra(v, join(joinAll(earlier.items[min(len(v.items), len(earlier.items)):]), earlier.extra))
			}
		}
	}
	for _, write := range s.writes {
		m.spend(1 + len(options(write.cell.value))*len(options(write.value))/16)
		m.write(write.cell, join(write.cell.value, write.value))
	}
	if m.recording > 0 {
		m.reads = append(m.reads, s.reads...)
	}
	return present(m.detached(s.result, s, moment{clock: -1}))
}

// detached copies the records that a call made, since each caller may go on to change its own.
func (m *machine) detached(result value, s *summary, start moment) value {
	return mapOptions(result, func(option value) value {
		if o, ok := option.(*object); ok && o.isRecord() && o.born > start.clock && !slices.Contains(s.given, option) {
			return m.shallowCopy(o)
		}
		return option
	})
}

// blurred replaces the arguments that are only data by unknown ones.
func (a arguments) blurred() arguments {
	blur := func(v value) value {
		return mapOptions(v, func(option value) value {
			if !isNothing(option) && isPlainData(option, 0) {
				return unknown
			}
			return option
		})
	}
	a.list = slices.Clone(a.list)
	for i, v := range a.list {
		a.list[i] = blur(v)
	}
	if a.named != nil {
		named := &object{table: &table{}, open: a.named.open}
		for i, name := range a.named.names {
			named.add(name, blur(a.named.cells[i].value), 0)
		}
		a.named = named
	}
	return a
}
