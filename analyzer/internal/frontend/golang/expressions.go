package golang

import (
	"go/ast"
	"go/token"
	"strconv"

	"github.com/alps-project/alps/analyzer/internal/ir"
)

var operators = map[token.Token]ir.Operator{token.ADD: ir.Add, token.GTR: ir.Greater, token.EQL: ir.Equal, token.NEQ: ir.Equal, token.LAND: ir.And, token.LOR: ir.Or}

var null = &ir.Const{}

// descend reports whether there is room to nest further. If so, ascend must follow.
func (l *lowerer) descend() bool {
	if l.depth >= ir.MaxDepth {
		l.file.TooDeep = true
		return false
	}
	l.depth++
	return true
}

func (l *lowerer) ascend() { l.depth-- }

func (l *lowerer) expression(expression ast.Expr) ir.Node {
	if expression == nil {
		return nil
	}
	if !l.descend() {
		return ir.Effects()
	}
	defer l.ascend()
	switch e := expression.(type) {
	case *ast.Ident:
		return l.identifier(e.Name)
	case *ast.BasicLit:
		if text, err := strconv.Unquote(e.Value); err == nil {
			return ir.Text(text)
		}
		return &ir.Const{Kind: ir.Number, Text: e.Value}
	case *ast.SelectorExpr:
		return l.member(l.expression(e.X), e.Sel.Name, l.line(e.Sel.Pos()))
	case *ast.IndexExpr:
		return &ir.Index{Object: l.expression(e.X), Key: l.expression(e.Index)}
	case *ast.IndexListExpr:
		return l.expression(e.X)
	case *ast.SliceExpr:
		return &ir.Slice{Object: l.expression(e.X), From: l.expression(e.Low), To: l.expression(e.High)}
	case *ast.CallExpr:
		return l.call(e)
	case *ast.CompositeLit:
		return l.composite(e, e.Type)
	case *ast.FuncLit:
		return l.function("", nil, e.Type, e.Body)
	case *ast.ParenExpr:
		return l.expression(e.X)
	case *ast.StarExpr:
		return ir.Do(ir.Copy, l.expression(e.X))
	case *ast.TypeAssertExpr:
		return l.typed(l.expression(e.X), e.Type)
	case *ast.UnaryExpr:
		return l.unary(e)
	case *ast.BinaryExpr:
		left, right := l.expression(e.X), l.expression(e.Y)
		if typeIdentifier(e.Y) == "nil" {
			l.nilTested[typeIdentifier(e.X)] = true
		}
		operator, known := operators[e.Op]
		switch {
		case !known:
			return ir.Effects(left, right)
		case e.Op == token.NEQ:
			return &ir.Not{Value: &ir.Binary{Operator: operator, Left: left, Right: right}}
		}
		return &ir.Binary{Operator: operator, Left: left, Right: right}
	}
	if typ := l.typeName(expression); typ != nil {
		return typ
	}
	return ir.Effects()
}

func (l *lowerer) identifier(name string) ir.Node {
	switch name {
	case "nil":
		return null
	case "true":
		return &ir.Const{Kind: ir.True}
	case "false":
		return &ir.Const{Kind: ir.False}
	case "iota":
		return ir.Effects()
	}
	return l.variable(name)
}

func (l *lowerer) unary(e *ast.UnaryExpr) ir.Node {
	operand := l.expression(e.X)
	switch e.Op {
	case token.AND:
		return operand
	case token.NOT:
		return &ir.Not{Value: operand}
	case token.ARROW:
		return ir.Do(ir.Receive, operand)
	}
	return ir.Effects(operand)
}

func (l *lowerer) call(e *ast.CallExpr) ir.Node {
	if name, ok := e.Fun.(*ast.Ident); ok && len(e.Args) > 0 {
		switch name.Name {
		case "make", "new":
			return &ir.Typed{Type: l.typeName(e.Args[0])}
		case "panic":
			return &ir.Exit{Kind: ir.Throw, Value: l.expression(e.Args[0])}
		}
	}
	call := &l.calls.take(1)[0]
	call.Callee, call.Line, call.Args = l.expression(e.Fun), l.line(e.Lparen), l.items.take(len(e.Args))
	if method, ok := e.Fun.(*ast.SelectorExpr); ok {
		call.Guarded = l.nilTested[typeIdentifier(method.X)]
	}
	for i, argument := range e.Args {
		address, unary := argument.(*ast.UnaryExpr)
		call.Args[i] = ir.Item{Value: l.expression(argument), ByAddress: unary && address.Op == token.AND}
		if name, ok := call.Args[i].Value.(*ir.Name); ok && call.Args[i].ByAddress {
			if declared := l.typeName(l.declaredTypes[name.Name]); declared != nil {
				call.Addressed = &ir.Addressed{Variable: name, Type: declared, Next: call.Addressed}
			}
		}
	}
	if e.Ellipsis.IsValid() && len(call.Args) > 0 {
		call.Args[len(call.Args)-1].Spread = ir.Elements
	}
	return call
}

// composite lowers a literal whose type, typ, may come from the literal around it.
// The interpreter decides what a named type makes of keys that are bare identifiers.
func (l *lowerer) composite(e *ast.CompositeLit, typ ast.Expr) ir.Node {
	var elementType ast.Expr
	switch t := typ.(type) {
	case *ast.StarExpr:
		return l.composite(e, t.X)
	case *ast.ArrayType:
		elementType = t.Elt
	case *ast.MapType:
		elementType = t.Value
	}
	record := &ir.Record{Type: l.typeName(typ), Line: l.line(e.Pos()), Items: l.items.take(len(e.Elts))}
	if record.Type == nil {
		record.Type = ir.Effects()
	}
	for i, element := range e.Elts {
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			record.Items[i].Key, element = l.expression(pair.Key), pair.Value
		}
		if inner, ok := element.(*ast.CompositeLit); ok && inner.Type == nil && l.descend() {
			record.Items[i].Value = l.composite(inner, elementType)
			l.ascend()
		} else {
			record.Items[i].Value = l.expression(element)
		}
	}
	return record
}
