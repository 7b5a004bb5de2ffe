package interp

import (
	"path"
	"slices"
	"strings"

	"github.com/alps-project/alps/analyzer/internal/ir"
	"github.com/alps-project/alps/pkg/allowlist"
	"github.com/alps-project/alps/pkg/catalog"
)

// primitive is a function that the interpreter itself provides.
type primitive struct {
	run func(m *machine, args arguments) value
}

type primitiveTable map[string]func(m *machine, args arguments) value

// primitives are what the code of a model can call, as docs/modelling-a-library.md lists them.
// builtins are what a program can call without a model. Both are filled by init, as they refer to themselves.
var (
	primitives = map[string]value{}
	builtins   = map[ir.Language]map[string]value{}
)

func init() {
	for _, table := range []primitiveTable{cloudPrimitives(), valuePrimitives(), objectPrimitives(), programPrimitives(), azurePrimitives(), googlePrimitives()} {
		for name, run := range table {
			primitives[name] = &primitive{run}
		}
	}
	builtins[ir.Go] = map[string]value{"string": stringType, "bool": boolType, "any": &basicType{null}, "error": &basicType{null}}
	for name, run := range textMethodTable() {
		for alias := range strings.FieldsSeq(name) {
			textMethods[alias] = &primitive{run}
		}
	}
}

func cloudPrimitives() primitiveTable {
	return primitiveTable{
		"call": func(m *machine, args arguments) value {
			m.request(args.at(0), args.at(1), m.inputOf(args), (*catalog.Service).Operation)
			return unknown
		},
		"wait": func(m *machine, args arguments) value {
			m.request(args.at(0), args.at(1), m.inputOf(args), (*catalog.Service).Waiter)
			return unknown
		},
		"need": func(m *machine, args arguments) value {
			why, _ := literal(args.keyword("why"))
			for _, p := range m.permissionsOf(args) {
				m.need(p, why, p.Resource == allowlist.Any && len(args.list) > 1 && catalog.TakesResource(p.Vendor, p.Action))
			}
			return unknown
		},
		"suggest": func(m *machine, args arguments) value {
			why, _ := literal(args.keyword("why"))
			for _, p := range m.permissionsOf(args) {
				m.grant(m.suggestions, p, why)
			}
			return unknown
		},
		"has_service": func(m *machine, args arguments) value {
			name, _ := literal(args.at(0))
			return decided(catalog.Lookup(m.vendor(), name) != nil).value()
		},
		"operation": func(m *machine, args arguments) value {
			service, _ := literal(args.at(0))
			name, _ := literal(args.at(1))
			if found := catalog.Lookup(m.vendor(), service).Operation(name); found != nil {
				return text(found.Name)
			}
			return null
		},
		"client":   markClient,
		"register": (*machine).register,
		"finding": func(m *machine, args arguments) value {
			hint, given := literal(args.at(1))
			if !given {
				hint = "list what it needs in alps.yaml"
			}
			m.unknownCall(m.describe(args.at(0)), hint)
			return unknown
		},
		"unmodelled": func(m *machine, _ arguments) value { return m.space.newForeign(m.frame.origin, true) },
		"library":    func(m *machine, _ arguments) value { return m.space.newForeign(m.frame.origin, false) },
	}
}

// inputOf returns the parameters in call(service, operation, parameters, **more).
func (m *machine) inputOf(args arguments) value {
	if args.named == nil {
		return args.at(2)
	}
	input := m.newObject()
	m.spread(input, args.at(2))
	m.spread(input, args.named)
	return input
}

func markClient(_ *machine, args arguments) value {
	if handle, ok := args.at(0).(*object); ok {
		handle.isClient = true
	}
	return args.at(0)
}

func calleeName(call *ir.Call) string {
	switch callee := call.Callee.(type) {
	case *ir.Name:
		return callee.Name
	case *ir.Member:
		return callee.Name
	}
	return ""
}

func programPrimitives() primitiveTable {
	return primitiveTable{
		"env":  func(m *machine, args arguments) value { return m.getenv(args.at(0)) },
		"load": func(m *machine, args arguments) value { return m.importComputed(args.at(0)) },
		"read": func(m *machine, args arguments) value { return mapOptions(args.at(0), m.readPath) },
		"parse": func(m *machine, args arguments) value {
			return mapOptions(args.at(0), m.parseDocument)
		},
		"list_folder": func(m *machine, args arguments) value { return mapOptions(args.at(0), m.listFolder) },
		"module_names": func(m *machine, _ arguments) value {
			return &object{table: m.userFrame().module.globals.table, dictionary: true}
		},
		"remember": func(m *machine, args arguments) value {
			name, _ := literal(args.at(0))
			m.lost[name] = join(m.lost[name], args.at(1))
			return unknown
		},
		"getter": func(m *machine, args arguments) value {
			read := &ir.Lazy{Value: &ir.Call{Callee: ir.Var("get")}}
			s := m.newScope(nil)
			s.add("get", args.at(0), m.clock)
			return &lazy{node: read, scope: s, module: m.frame.module}
		},
		"search_path": func(m *machine, args arguments) value {
			if dir, ok := literal(args.at(0)); ok {
				m.target.Roots = append(slices.Clip(m.target.Roots), path.Join(".", dir), path.Join(path.Dir(m.target.Entry), dir))
			}
			return null
		},
		"hand_over": func(m *machine, args arguments) value {
			for _, v := range args.all() {
				m.handOver(v, true)
			}
			return unknown
		},
		"apply": func(m *machine, args arguments) value {
			items, extra := m.elements(args.at(2))
			return m.call(args.at(0), arguments{list: items, more: extra, this: args.at(1), explicitThis: true})
		},
		"with_this": func(_ *machine, outer arguments) value {
			return &primitive{func(m *machine, args arguments) value {
				return m.call(outer.at(0), m.prepended(orNull(args.this), args))
			}}
		},
		"perhaps": func(m *machine, args arguments) (result value) {
			m.perhaps(func() {
				result = m.call(args.at(0), arguments{list: args.list[min(1, len(args.list)):], named: args.named, more: unknown})
			})
			return result
		},
		"returned": func(_ *machine, args arguments) value {
			return mapOptions(args.at(0), func(option value) value {
				if l, ok := option.(*list); ok && l.returned != nil {
					return l.returned
				}
				return option
			})
		},
	}
}
