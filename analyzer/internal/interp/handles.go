package interp

import (
	"strings"

	"github.com/alps-project/alps/analyzer/internal/ir"
	"github.com/alps-project/alps/analyzer/internal/sdk"
	"github.com/alps-project/alps/pkg/allowlist"
)

// standardLibrary is the data file that holds a language's globals.
const standardLibrary = "standard"

// modelType makes handles when a model's code calls it.
type modelType struct{ *sdk.Type }

// modelMethod is a member of a model, with the value that it was read from.
type modelMethod struct {
	self   value
	member *sdk.Member
	// name is as the source spells it, and captured the part of it that a pattern left open.
	name, captured string
	origin         string
}

// methodOf binds a member of a handle. For a class of the project that extends the handle, this is that class or its instance.
func methodOf(handle *object, this value, member *sdk.Member, name, captured string) modelMethod {
	return modelMethod{self: this, member: member, name: name, captured: captured, origin: handle.origin}
}

// modelMember runs a property, or returns a method.
func (m *machine) modelMember(method modelMethod) value {
	if method.member.Property {
		return m.runModel(method, arguments{})
	}
	return method
}

// unlistedMember serves a name that no member of a handle's type has exactly.
func (m *machine) unlistedMember(handle *object, this value, name string) value {
	if m.language == ir.Python && m.libraries[handle.origin] == value(handle) && m.models.ExactImport(handle.origin+"."+name) != nil {
		return m.library(handle.origin + "." + name)
	}
	if name == "then" || name == "catch" || name == "finally" || name == "promise" || name == "__esModule" {
		return absent
	} else if name == "default" && m.language == ir.JavaScript {
		return handle
	}
	if member, captured := handle.model.Match(name); member != nil && text(name).isLiteral() {
		return m.modelMember(methodOf(handle, this, member, name, captured))
	}
	if handle.model.Others == sdk.Unknown {
		return unknown
	}
	path := handle.origin
	if m.libraries[path] != value(handle) {
		path += " " + handle.model.Name
	}
	if name != "" {
		path += "." + string(m.symbols.pattern(text(name)))
	}
	return m.space.newForeign(strings.TrimSpace(path), handle.model.Others == sdk.Reported)
}

// callModel runs a method. A function among the arguments is called
// back with the result, unless the model takes it in a parameter named fn….
func (m *machine) callModel(method modelMethod, args arguments) value {
	result := m.runModel(method, args)
	// A model that has nothing to give must not make the program's test of an error or a response seem decided.
	if !m.inModel() && (m.language == ir.Go || method.member.Library.Vendor != "") && without(result, isNothing) == nil {
		result = unknown
	}
	def, err := method.member.Code()
	if err != nil || m.inModel() || method.member.Library.Vendor == "" {
		return result
	}
	callback := unknownArguments
	if m.language == ir.JavaScript {
		callback.list = []value{unknown, result}
		if settled, ok := result.(*list); ok && method.member.Library.Vendor == allowlist.GCP && len(settled.items) > 0 {
			callback.list[1] = settled.items[0] // Google's promises settle to the list of a callback's arguments.
		}
	}
	for i, v := range args.list {
		if anyOption(v, isFunction) && !takesFunction(def, i, "") {
			m.callBack(without(v, func(option value) bool { return !isFunction(option) }), callback)
		}
	}
	if args.named != nil {
		for i, name := range args.named.names {
			if v := args.named.cells[i].value; isFunction(v) && !takesFunction(def, -1, name) {
				m.callBack(v, callback)
			}
		}
	}
	return result
}

func takesFunction(def *ir.Func, position int, keyword string) bool {
	for i, param := range def.Params {
		takes := i == position || position > i && param.Rest == ir.Elements || keyword != "" && (param.Name == keyword || param.Rest == ir.Entries)
		if takes && strings.HasPrefix(param.Name, "fn") {
			return true
		}
	}
	return false
}

func (m *machine) runModel(method modelMethod, args arguments) value {
	def, err := method.member.Code()
	if err != nil {
		m.unknownCall("the model of "+method.name+" is broken: "+err.Error(), "report this as a bug")
		return unknown
	}
	home := m.modelModule(method.member.Library)
	s := m.newScope(nil)
	s.add("self", method.self, m.clock)
	if method.member.Capture != "" {
		s.add(method.member.Capture, text(method.captured), m.clock)
	}
	f := m.borrow(home, s)
	f.model.def, f.model.module = def, home
	f.function, f.args, f.origin, f.member = &f.model, args, method.origin, method.name
	m.run(f)
	return m.giveBack(f)
}

func (m *machine) modelModule(library *sdk.Library) *module {
	if m.modelModules[library] == nil {
		m.modelModules[library] = &module{file: &ir.File{Language: ir.Python}, library: library, globals: m.newScope(nil)}
	}
	return m.modelModules[library]
}

// modelName gives a model's code its library's types and the primitives.
func (m *machine) modelName(name string) value {
	if t := m.frame.module.library.Type(name); t != nil {
		return modelType{t}
	}
	if p := primitives[name]; p != nil {
		return p
	}
	switch name {
	case "member":
		return text(m.frame.member)
	case "event":
		return m.eventAt("")
	case "environment":
		return environment{}
	case "language":
		return text(m.language)
	case "globals":
		return m.globals
	case "missing":
		return absent
	}
	return unknown
}

// newHandle makes a handle with the fields of its positional arguments, and then its keywords.
func (m *machine) newHandle(t *sdk.Type, args arguments) value {
	handle := m.newObject()
	handle.model, handle.origin = t, m.frame.origin
	for _, source := range args.list {
		m.spread(handle, source)
	}
	if args.named != nil {
		m.spread(handle, args.named)
	}
	return handle
}

// library returns a module that is not the project's.
func (m *machine) library(path string) value {
	if m.libraries[path] == nil {
		unmodelled := m.space.newForeign(path, false)
		m.libraries[path] = unmodelled
		if member, captured := m.models.Import(path); member != nil {
			m.libraries[path] = m.modelMember(modelMethod{self: null, member: member, name: path, captured: captured, origin: path})
		} else {
			unmodelled.cloud = m.project.isNamedAfterService(m.language, path)
		}
	}
	return m.libraries[path]
}

// isCloudLibrary reports whether an import has a model that the project's own copy of it must not hide.
func (m *machine) isCloudLibrary(path string) bool {
	member, _ := m.models.Import(path)
	return member != nil && member.Library.Vendor != ""
}

// global reads a name that the program does not declare.
func (m *machine) global(name string) value {
	if strings.HasPrefix(name, "%") {
		name = "$" + name[1:]
	}
	if p := builtins[m.language][name]; p != nil {
		return p
	}
	if v, found := m.lookup(m.globals, m.globals, name); found {
		return v
	}
	return unknown
}

func (m *machine) unknownCall(message, hint string) {
	m.report(Finding{UnknownCall, message, hint, m.site()})
}

func (m *machine) describe(v value) string {
	var names []string
	for _, t := range textsOf(v) {
		names = append(names, string(m.symbols.pattern(t)))
	}
	return strings.Join(names, " or ")
}
