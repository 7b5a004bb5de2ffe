package golang

import (
	"go/ast"
	"go/token"
	"slices"

	"github.com/alps-project/alps/analyzer/internal/ir"
)

func (l *lowerer) statements(list []ast.Stmt) []ir.Node {
	body := make([]ir.Node, 0, len(list))
	for _, statement := range list {
		body = append(body, l.statement(statement))
	}
	return body
}

func scoped(body ...ir.Node) *ir.Block { return &ir.Block{Body: body, Scoped: true} }

func (l *lowerer) block(list []ast.Stmt) *ir.Block {
	block := ir.Sequence(l.statements(list)...)
	for _, statement := range list {
		assignment, assigns := statement.(*ast.AssignStmt)
		_, declares := statement.(*ast.DeclStmt)
		block.Scoped = block.Scoped || declares || assigns && assignment.Tok == token.DEFINE
	}
	return block
}

func (l *lowerer) statement(statement ast.Stmt) ir.Node {
	if !l.descend() {
		return nil
	}
	defer l.ascend()
	switch s := statement.(type) {
	case *ast.ExprStmt:
		return ir.Discard(l.expression(s.X))
	case *ast.AssignStmt:
		return l.assignment(s)
	case *ast.IncDecStmt:
		return l.Assign(l.target(s.X), ir.Effects(), ir.Existing)
	case *ast.DeclStmt:
		if d, ok := s.Decl.(*ast.GenDecl); ok {
			return ir.Sequence(l.declarations(d, ir.Local)...)
		}
	case *ast.BlockStmt:
		return l.block(s.List)
	case *ast.IfStmt:
		start := l.statement(s.Init)
		branch := &ir.If{Condition: l.expression(s.Cond), Then: l.block(s.Body.List), Else: l.statement(s.Else)}
		if start == nil {
			return branch
		}
		return scoped(start, branch)
	case *ast.ForStmt:
		// The step comes first too, so that a counter is unknown in every pass.
		start, step := l.statement(s.Init), l.statement(s.Post)
		loop := &ir.Loop{Body: ir.Sequence(l.expression(s.Cond), l.block(s.Body.List), step)}
		return scoped(start, &ir.If{Condition: ir.Effects(), Then: step}, loop)
	case *ast.RangeStmt:
		loop := &ir.Loop{Over: l.expression(s.X), Key: l.target(s.Key), Value: l.target(s.Value), Binding: bindingOf(s.Tok)}
		l.Note(loop.Key, loop.Binding)
		l.Note(loop.Value, loop.Binding)
		loop.Body = l.block(s.Body.List)
		return loop
	case *ast.SwitchStmt:
		return l.switchStatement(s)
	case *ast.TypeSwitchStmt:
		return l.typeSwitch(s)
	case *ast.SelectStmt:
		return l.selectStatement(s)
	case *ast.ReturnStmt:
		return l.returnStatement(s)
	case *ast.BranchStmt:
		// After a labelled jump, carrying on reaches all that the jump would, and more.
		if s.Label == nil && s.Tok == token.BREAK {
			return &ir.Exit{Kind: ir.Break}
		} else if s.Label == nil && s.Tok == token.CONTINUE {
			return &ir.Exit{Kind: ir.Continue}
		}
	case *ast.LabeledStmt:
		return l.statement(s.Stmt)
	case *ast.GoStmt:
		return ir.Do(ir.Spawn, &ir.Func{Body: []ir.Node{ir.Discard(l.expression(s.Call))}, Line: l.line(s.Pos())})
	case *ast.DeferStmt:
		l.defers = true
		return ir.Do(ir.Defer, &ir.Func{Body: []ir.Node{ir.Discard(l.expression(s.Call))}, Line: l.line(s.Pos())})
	case *ast.SendStmt:
		return ir.Do(ir.Append, l.expression(s.Chan), l.expression(s.Value))
	}
	return nil
}

func bindingOf(tok token.Token) ir.Binding {
	if tok == token.DEFINE {
		return ir.Local
	}
	return ir.Existing
}

func (l *lowerer) assignment(s *ast.AssignStmt) ir.Node {
	if len(s.Lhs) == 0 || len(s.Rhs) == 0 {
		return nil
	}
	value := l.oneOrMany(s.Rhs)
	switch {
	case len(s.Lhs) > 1:
		pattern := &ir.Pattern{Results: true, Parts: make([]ir.Part, len(s.Lhs))}
		for i, left := range s.Lhs {
			pattern.Parts[i].Target = l.target(left)
		}
		return l.Assign(pattern, value, bindingOf(s.Tok))
	case s.Tok == token.ADD_ASSIGN:
		value = &ir.Binary{Operator: ir.Add, Left: l.expression(s.Lhs[0]), Right: value}
	case s.Tok != token.ASSIGN && s.Tok != token.DEFINE:
		value = ir.Effects(value)
	}
	assignment := l.Assign(l.target(s.Lhs[0]), value, bindingOf(s.Tok))
	switch left := s.Lhs[0].(type) {
	case *ast.StarExpr:
		return ir.Do(ir.StoreAt, l.expression(left.X), value)
	case *ast.Ident:
		switch value.(type) {
		case *ir.Name, *ir.Member:
			l.copies = append(l.copies, left.Name)
		}
	case *ast.SelectorExpr:
		// After b := a, setting b.x may or may not set a.x, so both values count for both.
		if owner, ok := left.X.(*ast.Ident); ok && slices.Contains(l.copies, owner.Name) {
			return &ir.If{Condition: ir.Effects(), Then: assignment}
		}
	}
	return assignment
}

func (l *lowerer) target(e ast.Expr) ir.Node {
	switch e := e.(type) {
	case *ast.Ident:
		if e.Name == "_" {
			return nil
		}
		return l.variable(e.Name)
	case *ast.StarExpr:
		return l.target(e.X)
	case *ast.SelectorExpr:
		if owner, ok := e.X.(*ast.Ident); ok {
			l.changed = append(l.changed, owner.Name)
		}
	}
	return l.expression(e)
}

// oneOrMany lowers one expression to itself and several to a list of results.
func (l *lowerer) oneOrMany(list []ast.Expr) ir.Node {
	if len(list) == 1 {
		return l.expression(list[0])
	}
	results := &ir.List{Results: true, Items: l.items.take(len(list))}
	for i, e := range list {
		results.Items[i].Value = l.expression(e)
	}
	return results
}

func (l *lowerer) returnStatement(s *ast.ReturnStmt) ir.Node {
	results := s.Results
	if len(results) == 0 {
		for _, name := range l.results {
			results = append(results, ast.NewIdent(name))
		}
	}
	if len(results) == 0 {
		return &ir.Exit{Kind: ir.Return}
	}
	value := l.oneOrMany(results)
	if list, ok := value.(*ir.List); ok && list.Results && l.fallible && typeIdentifier(results[len(results)-1]) != "nil" {
		for i, result := range results[:len(results)-1] {
			if isZero(result) {
				list.Items[i].Value = &ir.Const{Kind: ir.Never}
			}
		}
	}
	if l.defers && len(l.results) == len(results) {
		return l.returnThroughNames(value)
	}
	return &ir.Exit{Kind: ir.Return, Value: value}
}

// returnThroughNames lets deferred functions see the named results, and change the error.
func (l *lowerer) returnThroughNames(value ir.Node) ir.Node {
	pattern, results := &ir.Pattern{Results: true}, &ir.List{Results: true}
	for _, name := range l.results {
		pattern.Parts, results.Items = append(pattern.Parts, ir.Part{Target: l.variable(name)}), append(results.Items, ir.Item{Value: l.variable(name)})
	}
	if l.fallible {
		results.Items[len(results.Items)-1].Value = ir.Effects()
	}
	exit := &ir.Exit{Kind: ir.Return, Value: results}
	if len(results.Items) == 1 {
		exit.Value = results.Items[0].Value
	}
	return ir.Sequence(&ir.Assign{Target: pattern, Value: value}, exit)
}

func isZero(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.BasicLit:
		return e.Value == `""`
	case *ast.CompositeLit:
		return len(e.Elts) == 0
	case *ast.UnaryExpr:
		return isZero(e.X)
	}
	return false
}
