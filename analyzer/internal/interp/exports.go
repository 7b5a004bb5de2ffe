package interp

import (
	"fmt"
	"strings"

	"github.com/alps-project/alps/pkg/allowlist"
)

// Datum is plain data that a script exports: a record, a list, a scalar, or null if all its fields are empty.
type Datum struct {
	// Keys name the Items of a record.
	Keys  []string
	Items []Datum
	// IsRecord and IsList tell empty ones apart.
	IsRecord, IsList bool
	// Scalar is a text, a number or a boolean, and [allowlist.Any] for whatever is not known.
	Scalar *allowlist.Pattern
}

// maxDatumDepth ends data that holds itself.
const maxDatumDepth = 24

// Exports returns the data that a JavaScript or TypeScript file exports, with the defaults
// that it gives environment variables. A function stands for what it returns, as in settings files.
func (p *Project) Exports(file string) (_ Datum, _ map[string]string, err error) {
	defer contain(&err)
	m, err := p.machine(Target{Entry: file})
	if err != nil {
		return Datum{}, nil, err
	}
	defer m.space.release()
	exports := m.load()
	if o, ok := exports.(*object); ok && m.own(o, "default") != absent {
		exports = m.own(o, "default")
	}
	return m.datum(exports, 0), m.defaults, nil
}

func (m *machine) datum(v value, depth int) (d Datum) {
	if depth > maxDatumDepth || !m.spend(1) {
		v = unknown
	}
	switch v := without(v, isNothing).(type) {
	case nil:
	case *function:
		if depth > 1 {
			return m.datum(unknown, 0)
		}
		return m.datum(m.call(v, arguments{more: unknown}), depth+1)
	case *object:
		d.IsRecord = true
		m.fields(v, func(name string, field value) {
			if text(name).isLiteral() && !strings.HasPrefix(name, "%") {
				d.Keys, d.Items = append(d.Keys, name), append(d.Items, m.datum(field, depth+1))
			}
		})
	case *list:
		d.IsList = true
		for _, item := range v.items {
			d.Items = append(d.Items, m.datum(item, depth+1))
		}
		for _, item := range options(v.extra) {
			d.Items = append(d.Items, m.datum(item, depth+1))
		}
	default:
		if d.Scalar = new(allowlist.Any); v == yes || v == no {
			d.Scalar = new(allowlist.Pattern(fmt.Sprint(v == yes)))
		} else if texts := textsOf(v); len(texts) == 1 {
			d.Scalar = new(m.symbols.pattern(texts[0]))
		}
	}
	return d
}
