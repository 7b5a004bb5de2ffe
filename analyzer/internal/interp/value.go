package interp

import "slices"

// value is what the interpreter knows of a run-time value. Every dynamic type is comparable.
// Nil means no value at all: the code that would make one is never reached, or throws.
type value any

// constant is a value without parts.
type constant uint8

const (
	// unknown may be anything.
	unknown constant = iota
	null
	// absent is what a field or an argument that was never given holds.
	absent
	yes
	no
)

// number is a numeric literal as the source spells it. Arithmetic gives unknown.
type number string

// union is any one of several values, none of which is a union.
type union struct{ options []value }

// A union holds maxTexts texts before they are widened to one pattern, and maxRecords records and lists before they become unknown.
const (
	maxTexts   = 128
	maxRecords = 48
)

func options(v value) []value {
	if u, ok := v.(*union); ok {
		return u.options
	} else if v == nil {
		return nil
	}
	return []value{v}
}

func includes(v, option value) bool {
	if u, ok := v.(*union); ok {
		return slices.Contains(u.options, option)
	}
	return v == option
}

// join returns a value that may be a or b. It is a itself if b adds nothing.
func join(a, b value) value {
	if a == b || b == nil {
		return a
	} else if a == nil {
		return b
	}
	added := make([]value, 0, 8)
	for _, option := range options(b) {
		if !includes(a, option) {
			added = append(added, option)
		}
	}
	if len(added) == 0 {
		return a
	}
	if _, isUnion := a.(*union); !isUnion && len(added) == 1 {
		return pair(a, added[0])
	}
	all := slices.Concat(options(a), added)
	if len(all) > maxTexts {
		all = widenTexts(all)
	}
	if len(all) > maxRecords {
		all = widenRecords(all)
	}
	return oneOf(all)
}

func widenRecords(values []value) []value {
	kept := slices.DeleteFunc(slices.Clone(values), func(v value) bool { return v == unknown || !isScalar(v) && isPlainData(v, 0) })
	if len(values)-len(kept) <= maxRecords {
		return values
	}
	return append(kept, unknown)
}

// isPlainData reports whether v holds no code and no handle, as far as a short search shows.
func isPlainData(v value, depth int) bool {
	const maxDepth, maxWidth = 3, 16
	holdsMore := func(inner value) bool { return depth < maxDepth && !isPlainData(inner, depth+1) }
	switch v := v.(type) {
	case *union:
		return !slices.ContainsFunc(v.options[:min(len(v.options), maxWidth)], holdsMore)
	case *list:
		return !holdsMore(v.extra) && !slices.ContainsFunc(v.items, holdsMore)
	case *object:
		return v.isRecord() && v.model == nil && !slices.ContainsFunc(v.cells, func(c *cell) bool { return holdsMore(c.value) })
	case *foreign:
		return v.isResult && !v.cloud && !v.holdsCode()
	case nil, event:
		return true
	}
	return isScalar(v)
}

func oneOf(distinct []value) value {
	switch len(distinct) {
	case 0:
		return nil
	case 1:
		return distinct[0]
	}
	return &union{distinct}
}

// oneOfCopy is [oneOf] for values that the caller keeps on its stack.
func oneOfCopy(distinct []value) value {
	switch len(distinct) {
	case 0:
		return nil
	case 1:
		return distinct[0]
	case 2:
		return pair(distinct[0], distinct[1])
	}
	return &union{append([]value(nil), distinct...)}
}

// pair makes the commonest union in one allocation.
func pair(a, b value) *union {
	both := &struct {
		union
		room [2]value
	}{room: [2]value{a, b}}
	both.options = both.room[:]
	return &both.union
}

func joinAll(values []value) (joined value) {
	for _, v := range values {
		joined = join(joined, v)
	}
	return joined
}

// mapOptions joins what f makes of each option. It is for an f that changes no state.
func mapOptions(v value, f func(value) value) (joined value) {
	for _, option := range options(v) {
		joined = join(joined, f(option))
	}
	return joined
}

func anyOption(v value, test func(value) bool) bool { return slices.ContainsFunc(options(v), test) }

// without returns the options of v that fail the test.
func without(v value, test func(value) bool) value {
	if !anyOption(v, test) {
		return v
	}
	kept := make([]value, 0, 8)
	for _, option := range options(v) {
		if !test(option) {
			kept = append(kept, option)
		}
	}
	return oneOfCopy(kept)
}

func isAbsent(v value) bool { return v == absent }

func isNothing(v value) bool { return v == null || v == absent }

// isUnknown reports whether v is data of which the source says nothing.
func isUnknown(v value) bool {
	switch v.(type) {
	case *foreign, event:
		return true
	}
	return v == unknown
}

func isFunction(v value) bool {
	switch v := v.(type) {
	case *function, bound:
		return true
	case modelMethod:
		return v.member.Library.Vendor != ""
	}
	return false
}

// answer is the result of a test on what may not be known.
type answer uint8

const (
	mayHold answer = 1 << iota
	mayFail
	undecided = mayHold | mayFail
)

func decided(holds bool) answer {
	if holds {
		return mayHold
	}
	return mayFail
}

func (a answer) negated() answer { return a&mayHold<<1 | a&mayFail>>1 }

func (a answer) value() value {
	switch a {
	case mayHold:
		return yes
	case mayFail:
		return no
	}
	return unknown
}
