package interp

import (
	"slices"

	"github.com/alps-project/alps/analyzer/internal/ir"
	"github.com/alps-project/alps/analyzer/internal/sdk"
)

// This file recovers calls whose receiver was lost, in a container of dependencies or through reflection.

// recogniseRequest serves a call of a method on a value that is not known. If an argument is an SDK's
// request for the operation of that name, it records the call and returns its result. Otherwise it returns nil.
func (m *machine) recogniseRequest(method string, args arguments) (result value) {
	if m.inModel() {
		return nil
	}
	candidates := slices.Concat(options(args.at(0)), options(args.at(1)))
	if m.language != ir.Go {
		candidates = slices.Clone(options(args.at(0)))
	}
	if args.named != nil {
		candidates = append(candidates, args.named)
	}
	for _, candidate := range candidates {
		if request, ok := candidate.(*object); ok && request.isRecord() {
			result = join(result, without(m.sendUnidentified(method, request), isNothing))
		}
	}
	return result
}

func (m *machine) sendUnidentified(method string, request *object) value {
	if request.model != nil {
		if member := request.model.Member("$sent"); member != nil {
			return m.runModel(methodOf(request, request, member, method, ""), arguments{})
		}
		return nil
	}
	for _, t := range m.models.Unidentified {
		for _, field := range request.names {
			if member := t.Member(field); member != nil {
				if result := m.runModel(modelMethod{self: m.newHandle(t, arguments{}), member: member, name: field}, positional(text(method), request)); !isNothing(result) {
					return result
				}
			}
		}
	}
	return nil
}

// isNamedAfterService asks a machine of its own, so that the function that asks first spends no more steps than the others.
func (p *Project) isNamedAfterService(language ir.Language, library string) bool {
	key := libraryKey{language, library}
	if known, ok := p.namedAfterService.Load(key); ok {
		return known.(bool)
	}
	m := newMachine(p, Target{}, language)
	defer m.space.release()
	isNamed := slices.ContainsFunc(m.models.Unidentified, func(t *sdk.Type) bool {
		member := t.Member("$import")
		return member != nil && m.truth(m.runModel(modelMethod{self: null, member: member}, positional(text(library)))) == mayHold
	})
	p.namedAfterService.Store(key, isNamed)
	return isNamed
}

type libraryKey struct {
	language ir.Language
	path     string
}

// methodsNamed returns the method of each loaded Go type that fits a call on nil.
// Unless the program tests for nil, that call would panic, so the receiver was really set in a way that the interpreter did not see.
func (m *machine) methodsNamed(name string, args arguments) (methods value) {
	if args.node != nil && args.node.Guarded {
		return nil
	}
	for _, t := range m.structs {
		if c := t.find(name); c != nil && anyOption(c.value, func(method value) bool { return len(parameterNames(method)) == len(args.list)+1 }) {
			methods = join(methods, m.member(m.unknownOf(t), name))
		}
	}
	return methods
}

// typeAddressed gives a variable that a Go call was to fill through &x, and that still holds nothing known, its declared type.
func (m *machine) typeAddressed(call *ir.Call) {
	for item := call.Addressed; item != nil; item = item.Next {
		if anyOption(m.eval(item.Variable), func(option value) bool { return !isNothing(option) && option != unknown }) {
			continue
		}
		m.assign(item.Variable, m.unknownOf(m.typeOf(item.Type)), ir.Existing)
	}
}
