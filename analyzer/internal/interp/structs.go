package interp

import (
	"reflect"
	"slices"
	"strings"

	"github.com/alps-project/alps/analyzer/internal/ir"
)

// maxEmbedding bounds a search through embedded structs, which may form a loop.
const maxEmbedding = 6

// composite evaluates a Go literal with a type.
func (m *machine) composite(n *ir.Record) value {
	t := m.typeOf(n.Type)
	made := m.zero(t)
	o, isObject := made.(*object)
	if _, isList := made.(*list); !isObject && !isList {
		if len(n.Items) > 0 && n.Items[0].Key == nil {
			made = m.newList()
		} else {
			o = m.newObject()
			o.parents, made = withParent(nil, made), o
			o.instanceOf = m.newObject()
		}
	}
	for i, item := range n.Items {
		v := m.eval(item.Value)
		name, isName := item.Key.(*ir.Name)
		switch {
		case o == nil:
			made.(*list).region = m.region
			m.push(made.(*list), v)
		case isName && !o.dictionary:
			m.set(o, name.Name, v)
		case item.Key != nil:
			m.storeEntry(o, m.eval(item.Key), v, true)
		case i < len(declaredFields(o)):
			m.set(o, declaredFields(o)[i].Name, v)
		}
	}
	if o != nil {
		m.noteInstance(o)
	}
	return made
}

func declaredFields(o *object) []ir.Field {
	if o.instanceOf == nil || o.instanceOf.class == nil {
		return nil
	}
	return o.instanceOf.class.def.Fields
}

// structMember finds a field that still has its zero value, or a member of an embedded field.
func (m *machine) structMember(o *object, name string, depth int) (value, bool) {
	if o.instanceOf.class == nil {
		// The struct is a library's, whose methods may call what its fields hold.
		if len(o.parents) == 0 {
			return unknown, true
		}
		return bound{o, m.member(o.parents[0], name)}, true
	}
	fields := declaredFields(o)
	if at := slices.IndexFunc(fields, func(field ir.Field) bool { return field.Name == name }); at >= 0 {
		return m.unsetField(o, fields[at]), true
	}
	var guessed value
	for _, field := range fields {
		if !field.Embedded || depth == maxEmbedding {
			continue
		}
		var result value
		for _, option := range options(without(m.objectMember(o, field.Name), isNothing)) {
			inner, ok := option.(*object)
			if !ok || inner.model != nil && inner.model.Member(name) == nil {
				guessed = join(guessed, m.member(option, name))
			} else if v, found := m.lookup(inner, inner, name); found {
				result = join(result, v)
			} else if v, found := m.fallbackMember(inner, inner, name, depth+1); found {
				result = join(result, v)
			}
		}
		if result != nil {
			return result, true
		}
	}
	return guessed, guessed != nil
}

func (m *machine) unsetField(o *object, field ir.Field) value {
	m.doubts++
	c := o.instanceOf.class
	var v value
	if variable, _, _ := strings.Cut(reflect.StructTag(field.Tag).Get("env"), ","); o.open && variable != "" && m.typeIn(c, field.Type) == value(stringType) {
		v = m.getenv(text(variable))
		if standIn, has := reflect.StructTag(field.Tag).Lookup("envDefault"); has {
			v = m.orElse(v, text(standIn))
		}
	} else if o.open {
		v = m.unknownOf(m.typeIn(c, field.Type))
	} else {
		v = m.evalIn(c.module, c.scope, field.Value)
	}
	if isObject(v) || isList(v) {
		if inner, ok := v.(*object); ok {
			inner.born = o.born
		}
		if cell := o.find(field.Name); cell != nil {
			cell.value = v
		} else {
			o.add(field.Name, v, o.born)
		}
	}
	return v
}

// copyStruct is Go's *pointer, and the passing of a struct by value.
func (m *machine) copyStruct(v value) value {
	if o, ok := v.(*object); ok && !o.dictionary && o.class == nil {
		return m.shallowCopy(o)
	}
	return v
}

// storeAt is Go's *pointer = v. A pointer to a string is the string itself,
// so the variable takes the value, and so does the caller's when the call ends.
func (m *machine) storeAt(pointer ir.Node, v value) {
	target, isStruct := m.eval(pointer).(*object)
	if source, ok := v.(*object); ok && isStruct {
		m.spread(target, source)
		target.open = target.open || source.open
		return
	} else if isStruct {
		m.forget(target)
	}
	m.assign(pointer, v, ir.Existing)
	if name, ok := pointer.(*ir.Name); ok {
		m.frame.stored = append(m.frame.stored, name.Name)
	}
}

func (m *machine) copyBack(callee *frame) {
	if m.language != ir.Go || callee.args.node == nil || callee.args.node != m.frame.call {
		return
	}
	items, params := callee.args.node.Args, callee.function.def.Params
	receivers := len(callee.args.list) - len(items)
	for i, item := range items {
		at := i + receivers
		switch {
		case !item.ByAddress || at < 0 || at >= len(params) || callee.locals == nil || callee.locals.find(params[at].Name) == nil:
		case slices.Contains(callee.stored, params[at].Name):
			m.assign(item.Value, callee.locals.find(params[at].Name).value, ir.Existing)
		case isAny(params[at].Type) && anyOption(callee.args.at(at), isScalar):
			// A pointer that is passed as any is there to be decoded into.
			m.assign(item.Value, join(unknown, without(callee.args.at(at), isEmpty)), ir.Existing)
		}
	}
}

func isAny(t ir.Node) bool {
	name, isName := t.(*ir.Name)
	contract, isClass := t.(*ir.Class)
	return isName && name.Name == "any" || isClass && contract.Interface && len(contract.Methods) == 0
}

// overwriteAddressed accounts for code that was given &x and may have decoded anything into it.
func (m *machine) overwriteAddressed(args arguments) {
	if args.node == nil || args.node != m.frame.call || len(args.list) != len(args.node.Args) {
		return
	}
	for i, item := range args.node.Args {
		switch item.Value.(type) {
		case *ir.Name, *ir.Member:
			if m.forgetAddressed(item, args.list[i]) {
				m.assign(item.Value, join(unknown, without(args.list[i], isEmpty)), ir.Existing)
			}
		}
	}
}

func isEmpty(v value) bool { return isNothing(v) || v == text("") }

// forgetAddressed reports whether the variable itself must change, and not only what it points at.
func (m *machine) forgetAddressed(item ir.Item, v value) bool {
	if !item.ByAddress {
		return false
	}
	m.forget(v)
	return anyOption(v, isScalar)
}

// forget says that unknown data may have been decoded into v.
func (m *machine) forget(v value) {
	for _, option := range options(v) {
		switch option := option.(type) {
		case *list:
			if option.extra == nil {
				option.extra = unknown // An element's type may be the list's own.
				option.extra = m.unknownOf(option.element)
			}
		case *object:
			if option.open || option.model != nil || option.class != nil || option.module != nil {
				continue
			}
			option.open = true
			for _, c := range option.cells {
				if m.forget(c.value); m.language == ir.Go && anyOption(c.value, isScalar) {
					m.write(c, join(without(c.value, isEmpty), unknown))
				}
			}
		}
	}
}
