package golang

import (
	"go/ast"
	"slices"
	"strconv"

	"github.com/alps-project/alps/analyzer/internal/ir"
)

// typeName lowers a type to the expression that names it. Pointers are their targets, and channels are lists.
func (l *lowerer) typeName(e ast.Expr) ir.Node {
	switch e := e.(type) {
	case *ast.Ident:
		return l.variable(e.Name)
	case *ast.SelectorExpr:
		return l.member(l.typeName(e.X), e.Sel.Name, 0)
	case *ast.StarExpr:
		return l.typeName(e.X)
	case *ast.ParenExpr:
		return l.typeName(e.X)
	case *ast.IndexExpr:
		return l.typeName(e.X)
	case *ast.IndexListExpr:
		return l.typeName(e.X)
	case *ast.ArrayType:
		return ir.Do(ir.ListOf, l.typeName(e.Elt))
	case *ast.ChanType:
		return ir.Do(ir.ChannelOf, l.typeName(e.Value))
	case *ast.Ellipsis:
		return ir.Do(ir.ListOf, l.typeName(e.Elt))
	case *ast.MapType:
		return ir.Do(ir.MapOf, l.typeName(e.Value))
	case *ast.StructType:
		return l.structType("", e)
	case *ast.InterfaceType:
		return l.interfaceType("", e)
	}
	return nil
}

// typeIdentifier returns the bare name of a receiver's or an embedded field's type.
func typeIdentifier(e ast.Expr) string {
	switch e := e.(type) {
	case *ast.Ident:
		return e.Name
	case *ast.SelectorExpr:
		return e.Sel.Name
	case *ast.StarExpr:
		return typeIdentifier(e.X)
	case *ast.ParenExpr:
		return typeIdentifier(e.X)
	case *ast.IndexExpr:
		return typeIdentifier(e.X)
	case *ast.IndexListExpr:
		return typeIdentifier(e.X)
	}
	return ""
}

func (l *lowerer) typed(value ir.Node, typ ast.Expr) ir.Node {
	if name := l.typeName(typ); name != nil {
		return &ir.Typed{Value: value, Type: name}
	}
	return value
}

func (l *lowerer) zero(typ ast.Expr) ir.Node {
	if _, pointer := typ.(*ast.StarExpr); pointer {
		return null
	}
	if name := l.typeName(typ); name != nil {
		return &ir.Typed{Type: name}
	}
	return null
}

func (l *lowerer) typeSpec(spec *ast.TypeSpec) ir.Node {
	switch typ := spec.Type.(type) {
	case *ast.StructType:
		return l.structType(spec.Name.Name, typ)
	case *ast.InterfaceType:
		return l.interfaceType(spec.Name.Name, typ)
	}
	underlying := l.typeName(spec.Type)
	if underlying == nil {
		underlying = ir.Effects()
	}
	if spec.Assign.IsValid() {
		return underlying
	}
	return &ir.Class{Name: spec.Name.Name, Underlying: underlying}
}

// structType gives each field its zero value as Value.
func (l *lowerer) structType(name string, typ *ast.StructType) *ir.Class {
	class := &ir.Class{Name: name, Line: l.line(typ.Pos()), Fields: make([]ir.Field, 0, typ.Fields.NumFields())}
	for _, declared := range typ.Fields.List {
		field := ir.Field{Type: l.typeName(declared.Type), Value: null}
		if _, pointer := declared.Type.(*ast.StarExpr); !pointer && field.Type != nil {
			field.Value = &ir.Typed{Type: field.Type}
		}
		if declared.Tag != nil {
			field.Tag, _ = strconv.Unquote(declared.Tag.Value)
		}
		if len(declared.Names) == 0 {
			field.Name, field.Embedded = typeIdentifier(declared.Type), true
			class.Fields = append(class.Fields, field)
		}
		for _, name := range declared.Names {
			field.Name = name.Name
			class.Fields = append(class.Fields, field)
		}
	}
	return class
}

func (l *lowerer) interfaceType(name string, typ *ast.InterfaceType) *ir.Class {
	class := &ir.Class{Name: name, Interface: true}
	for _, method := range typ.Methods.List {
		if len(method.Names) == 0 {
			class.Fields = append(class.Fields, ir.Field{Type: l.typeName(method.Type), Embedded: true})
		}
		for _, name := range method.Names {
			class.Methods = append(class.Methods, ir.Field{Name: name.Name})
		}
	}
	return class
}

// function makes the receiver, if there is one, the first parameter.
func (l *lowerer) function(name string, receiver *ast.FieldList, typ *ast.FuncType, body *ast.BlockStmt) *ir.Func {
	f := &ir.Func{Name: name, Line: l.line(typ.Pos()), Params: make([]ir.Param, 0, receiver.NumFields()+typ.Params.NumFields())}
	outer := l.functionState
	l.functionState = functionState{}
	l.EnterFunction(false)
	byValue := l.parameters(f, typ.Params, l.parameters(f, receiver, make([]string, 0, 8)))
	var prologue []ir.Node
	if typ.TypeParams != nil {
		for _, parameter := range typ.TypeParams.List {
			for _, name := range parameter.Names {
				// A type parameter stands for its constraint.
				if constraint := typeIdentifier(parameter.Type); constraint != "" && constraint != "any" {
					prologue = append(prologue, ir.Let(name.Name, l.typeName(parameter.Type)))
				}
			}
		}
	}
	if typ.Results != nil && len(typ.Results.List) > 0 {
		f.Result = l.typeName(typ.Results.List[0].Type)
		for _, result := range typ.Results.List {
			l.fallible = typeIdentifier(result.Type) == "error"
			for _, name := range result.Names {
				l.results = append(l.results, name.Name)
				prologue = append(prologue, l.Assign(l.variable(name.Name), l.zero(result.Type), ir.Local))
			}
		}
	}
	if body != nil {
		f.Body = l.statements(body.List)
	}
	for _, name := range byValue {
		if slices.Contains(l.changed, name) {
			prologue = append(prologue, ir.Let(name, ir.Do(ir.Copy, l.variable(name))))
		}
	}
	if prologue != nil {
		f.Body = append(prologue, f.Body...)
	}
	l.LeaveFunction()
	outer.changed = append(outer.changed, l.changed...)
	l.functionState = outer
	return f
}

// parameters adds to f's and appends to byValue the names of those that are not pointers.
func (l *lowerer) parameters(f *ir.Func, list *ast.FieldList, byValue []string) []string {
	if list == nil {
		return byValue
	}
	for _, field := range list.List {
		param := ir.Param{Type: l.typeName(field.Type)}
		if _, variadic := field.Type.(*ast.Ellipsis); variadic {
			param.Rest = ir.Elements
		}
		if len(field.Names) == 0 {
			f.Params = append(f.Params, param)
		}
		for _, name := range field.Names {
			param.Name, param.Target = name.Name, l.variable(name.Name)
			l.Note(param.Target, ir.Local)
			f.Params = append(f.Params, param)
			if _, pointer := field.Type.(*ast.StarExpr); !pointer {
				byValue = append(byValue, name.Name)
			}
		}
	}
	return byValue
}
