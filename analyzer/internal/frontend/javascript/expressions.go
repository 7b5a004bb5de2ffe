package javascript

import (
	"github.com/alps-project/alps/analyzer/internal/frontend/syntax"
	"github.com/alps-project/alps/analyzer/internal/ir"
)

var operators = map[string]ir.Operator{
	"+": ir.Add, "==": ir.Equal, "===": ir.Equal, ">": ir.Greater, "&&": ir.And, "||": ir.Or, "??": ir.Coalesce,
}

func (l *lowerer) expression(n *syntax.Node) ir.Node { return l.named(n, "") }

// named lowers an expression. A function without a name of its own gets name.
func (l *lowerer) named(n *syntax.Node, name string) ir.Node {
	if n == nil {
		return nil
	}
	switch n.Kind {
	case "identifier", "shorthand_property_identifier", "this":
		return l.identifier(n.Text)
	case "super":
		return ir.Do(ir.Super)
	case "string":
		return ir.Text(stringText(n))
	case "template_string":
		return l.template(n)
	case "number":
		return &ir.Const{Kind: ir.Number, Text: n.Text}
	case "true":
		return &ir.Const{Kind: ir.True}
	case "false":
		return &ir.Const{Kind: ir.False}
	case "null", "undefined":
		return &ir.Const{}
	case "regex":
		args := []ir.Item{{Value: ir.Text(n.Get("pattern").Source())}, {Value: ir.Text(n.Get("flags").Source())}}
		return &ir.Call{Callee: ir.Var("RegExp"), Args: args, Line: n.Line}
	case "member_expression":
		property := n.Get("property")
		if property == nil {
			return l.effects(n)
		}
		return &ir.Member{Object: l.expression(n.Get("object")), Name: property.Text, Line: property.Line}
	case "subscript_expression":
		return &ir.Index{Object: l.expression(n.Get("object")), Key: l.expression(n.Get("index")), Line: n.Line}
	case "call_expression":
		return l.call(n, n.Get("function"))
	case "new_expression":
		return l.call(n, n.Get("constructor"))
	case "import":
		return ir.Var("require")
	case "object":
		return l.object(n)
	case "array":
		return &ir.List{Items: l.items(n)}
	case "arrow_function", "function_expression", "generator_function":
		return l.functionExpression(n, name)
	case "class":
		return l.class(n, nil)
	case "internal_module", "module":
		return l.namespace(n)
	case "assignment_expression":
		left := n.Get("left")
		if property := left.Get("property"); property != nil {
			left = property
		}
		return l.Assign(l.target(n.Get("left")), l.named(n.Get("right"), left.Source()), ir.Existing)
	case "augmented_assignment_expression":
		operator := n.Get("operator").Source()
		value := binary(operator[:max(len(operator)-1, 0)], l.expression(n.Get("left")), l.expression(n.Get("right")))
		return l.Assign(l.target(n.Get("left")), value, ir.Existing)
	case "update_expression":
		return l.Assign(l.target(n.Get("argument")), ir.Effects(), ir.Existing)
	case "binary_expression":
		return binary(n.Get("operator").Source(), l.expression(n.Get("left")), l.expression(n.Get("right")))
	case "unary_expression":
		return l.unary(n)
	case "ternary_expression":
		return &ir.If{
			Condition: l.expression(n.Get("condition")),
			Then:      l.expression(n.Get("consequence")), Else: l.expression(n.Get("alternative")),
		}
	case "parenthesized_expression", "await_expression", "non_null_expression", "satisfies_expression", "instantiation_expression":
		return l.named(n.First(), name)
	case "as_expression":
		return l.typed(l.named(n.First(), name), last(n))
	case "type_assertion":
		return l.expression(last(n))
	case "sequence_expression":
		return ir.Sequence(l.effects(n).Parts...)
	case "yield_expression":
		if n.Has("*") {
			return ir.Do(ir.YieldAll, l.expression(n.First()))
		}
		return ir.Do(ir.Yield, l.expression(n.First()))
	}
	return l.effects(n)
}

func last(n *syntax.Node) *syntax.Node {
	if len(n.Children) == 0 {
		return nil
	}
	return &n.Children[len(n.Children)-1]
}

func (l *lowerer) effects(n *syntax.Node) *ir.Unknown {
	effects := ir.Effects()
	for child := range n.All() {
		if n.Is(syntax.Error) {
			effects.Parts = append(effects.Parts, l.statement(child))
		} else {
			effects.Parts = append(effects.Parts, l.expression(child))
		}
	}
	return effects
}

func (l *lowerer) identifier(name string) ir.Node {
	switch {
	case name == "undefined":
		return &ir.Const{}
	case name == "arguments":
		l.arguments = true
	case len(name) > 1 && name[0] == '_' && compilerHelpers[name] != "":
		return ir.Var(compilerHelpers[name])
	}
	return ir.Var(name)
}

func stringText(n *syntax.Node) string {
	if len(n.Text) < 2 {
		return ""
	}
	return syntax.UnescapeScript(n.Text[1 : len(n.Text)-1])
}

func (l *lowerer) template(n *syntax.Node) ir.Node {
	template := &ir.Template{}
	for part := range n.All() {
		if part.Is("template_substitution") {
			template.Parts = append(template.Parts, l.expression(part.First()))
		} else {
			template.Parts = append(template.Parts, ir.Text(syntax.UnescapeScript(part.Text)))
		}
	}
	return template
}

func binary(operator string, left, right ir.Node) ir.Node {
	if operator == "!=" || operator == "!==" {
		return &ir.Not{Value: binary("==", left, right)}
	}
	if known, ok := operators[operator]; ok {
		return &ir.Binary{Operator: known, Left: left, Right: right}
	}
	return ir.Effects(left, right)
}

func (l *lowerer) unary(n *syntax.Node) ir.Node {
	operand := l.expression(n.Get("argument"))
	switch n.Get("operator").Source() {
	case "!":
		return &ir.Not{Value: ir.Discard(operand)}
	case "void":
		return ir.Sequence(ir.Discard(operand), &ir.Const{})
	case "typeof":
		return &ir.Call{Callee: ir.Var("%typeof"), Args: []ir.Item{{Value: operand}}, Line: n.Line}
	case "-":
		if number, ok := operand.(*ir.Const); ok && number.Kind == ir.Number {
			return &ir.Const{Kind: ir.Number, Text: "-" + number.Text}
		}
	case "delete":
		if member, ok := operand.(*ir.Member); ok {
			l.Note(member, ir.Existing)
			return ir.Do(ir.Delete, member.Object, ir.Text(member.Name))
		}
	}
	return ir.Effects(operand)
}

func (l *lowerer) call(n, callee *syntax.Node) ir.Node {
	call := &ir.Call{Callee: l.expression(callee), New: n.Is("new_expression"), Line: n.Line}
	if member, ok := call.Callee.(*ir.Member); ok {
		call.Line = member.Line
	}
	if arguments := n.Get("arguments"); arguments.Is("template_string") {
		call.Args = []ir.Item{{Value: l.template(arguments)}}
	} else {
		call.Args = l.items(arguments)
	}
	return call
}

func (l *lowerer) items(n *syntax.Node) (items []ir.Item) {
	for child := range n.All() {
		if child.Is("spread_element") {
			items = append(items, ir.Item{Value: l.expression(child.First()), Spread: ir.Elements})
		} else {
			items = append(items, ir.Item{Value: l.expression(child)})
		}
	}
	return items
}

func (l *lowerer) object(n *syntax.Node) ir.Node {
	record := &ir.Record{Line: n.Line}
	for child := range n.All() {
		var item ir.Item
		switch child.Kind {
		case "pair":
			item.Key = l.key(child.Get("key"))
			if item.Value = bundledPackage(keyText(item.Key), unwrap(child.Get("value"))); item.Value == nil {
				item.Value = l.named(child.Get("value"), keyText(item.Key))
			}
		case "method_definition":
			if item.Key = l.key(child.Get("name")); child.Has("set") {
				continue
			}
			if item.Value = bundledPackage(keyText(item.Key), child); item.Value == nil {
				item.Value = l.function(child, keyText(item.Key))
			}
		case "spread_element":
			item = ir.Item{Value: l.expression(child.First()), Spread: ir.Entries}
		default:
			item = ir.Item{Key: ir.Text(child.Text), Value: l.expression(child)}
		}
		record.Items = append(record.Items, item)
	}
	return record
}

func unwrap(n *syntax.Node) *syntax.Node {
	for n.Is("parenthesized_expression") {
		n = n.First()
	}
	return n
}

func (l *lowerer) key(n *syntax.Node) ir.Node {
	switch {
	case n.Is("computed_property_name"):
		return l.expression(n.First())
	case n.Is("string"):
		return ir.Text(stringText(n))
	}
	return ir.Text(n.Source())
}

func keyText(key ir.Node) string {
	if constant, ok := key.(*ir.Const); ok {
		return constant.Text
	}
	return ""
}
