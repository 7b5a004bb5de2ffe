package interp

import (
	"cmp"
	"slices"

	"github.com/alps-project/alps/pkg/allowlist"
	"github.com/alps-project/alps/pkg/catalog"
)

// view is one reading of a request.
type view struct {
	*machine
	// namedOnly takes the fields that the source does not name as not given.
	// sawUnnamed says that a rule asked for such a field of an open record.
	namedOnly, sawUnnamed bool
}

// parameter shows a value to the catalog's rules.
type parameter struct {
	m *view
	v value
}

func (m *view) parameter(v value) catalog.Value {
	if v == nil {
		return catalog.Unknown
	} else if without(v, isNothing) == nil {
		return nil
	}
	return parameter{m, v}
}

func (p parameter) Presence() catalog.Presence {
	if anyOption(p.v, func(option value) bool { return isNothing(option) || isUnknown(option) }) {
		return catalog.Maybe
	}
	return catalog.Present
}

func (p parameter) Field(name string) catalog.Value {
	return p.m.parameter(mapOptions(without(p.v, isNothing), func(option value) value {
		o, ok := option.(*object)
		if !ok {
			if isUnknown(option) {
				return p.m.member(option, name)
			}
			return absent
		}
		if o.find(name) != nil {
			return p.m.entry(o, name)
		}
		// Each SDK has its own spelling of the API's names: TopicName, topicName, topic_name.
		if at := slices.IndexFunc(o.names, func(own string) bool { return sameField(own, name) }); at >= 0 {
			return p.m.entry(o, o.names[at])
		}
		if p.m.sawUnnamed = p.m.sawUnnamed || o.open; p.m.namedOnly {
			return absent
		}
		if o.isRecord() && len(o.parents) > 0 {
			return p.m.member(o.parents[0], name)
		}
		return p.m.entry(o, name)
	}))
}

func (p parameter) Members() (members []catalog.Member) {
	for _, option := range options(without(p.v, isNothing)) {
		switch option := option.(type) {
		case *list:
			for _, element := range options(option.anyElement()) {
				members = append(members, catalog.Member{Value: p.m.parameter(element)})
			}
		case *object:
			p.m.fields(option, func(name string, v value) {
				members = append(members, catalog.Member{Key: parameter{p.m, text(name)}, Value: cmp.Or(p.m.parameter(v), catalog.Unknown)})
			})
			if option.open {
				members = append(members, catalog.Member{Key: catalog.Unknown, Value: catalog.Unknown})
			}
		default:
			if !isScalar(option) || option == unknown {
				members = append(members, catalog.Member{Key: catalog.Unknown, Value: p.m.parameter(p.m.anyElement(option))})
			}
		}
	}
	return members
}

func (p parameter) Patterns() (patterns []allowlist.Pattern) {
	hasText := anyOption(p.v, isText)
	for _, option := range options(without(p.v, isNothing)) {
		switch option := option.(type) {
		case *list:
		case *object:
			// A constant of a package that is modelled as plain data has no fields.
			if option.model != nil && len(option.names) == 0 || !option.isRecord() {
				patterns = append(patterns, allowlist.Any)
			}
		case constant:
			if pattern := map[constant]allowlist.Pattern{yes: "true", no: "false", unknown: allowlist.Any}[option]; option != no || !hasText {
				patterns = append(patterns, pattern)
			}
		default:
			patterns = append(patterns, p.m.symbols.pattern(textsOf(option)[0]))
		}
	}
	return patterns
}
