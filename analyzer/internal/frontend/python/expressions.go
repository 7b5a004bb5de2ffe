package python

import (
	"slices"
	"strings"

	"github.com/alps-project/alps/analyzer/internal/frontend/syntax"
	"github.com/alps-project/alps/analyzer/internal/ir"
)

var operators = map[string]ir.Operator{
	"+": ir.Add, "%": ir.Modulo, "/": ir.Divide, "|": ir.Merge, "==": ir.Equal, "is": ir.Equal, ">": ir.Greater, "in": ir.In, "and": ir.And, "or": ir.Or,
}

var negations = map[string]string{"!=": "==", "is not": "==", "not in": "in"}

func (l *lowerer) expression(n *syntax.Node) ir.Node {
	if n == nil {
		return nil
	}
	switch n.Kind {
	case "identifier":
		return ir.Var(n.Text)
	case "string", "concatenated_string":
		return l.text(n)
	case "integer", "float":
		return &ir.Const{Kind: ir.Number, Text: n.Text}
	case "true":
		return &ir.Const{Kind: ir.True}
	case "false":
		return &ir.Const{Kind: ir.False}
	case "none":
		return &ir.Const{}
	case "attribute":
		if attribute := n.Get("attribute"); attribute != nil {
			return &ir.Member{Object: l.expression(n.Get("object")), Name: attribute.Text, Line: attribute.Line}
		}
	case "subscript":
		return l.subscript(n)
	case "call":
		return l.call(n)
	case "dictionary":
		return &ir.Record{Items: l.items(n), Line: n.Line}
	case "list", "tuple", "set", "expression_list":
		return &ir.List{Items: l.items(n)}
	case "list_comprehension", "set_comprehension", "generator_expression", "dictionary_comprehension":
		return l.comprehension(n)
	case "lambda":
		return l.functionDefinition(n, "")
	case "assignment":
		return l.assignment(n)
	case "named_expression":
		return l.assign(ir.Var(n.Get("name").Source()), l.expression(n.Get("value")))
	case "augmented_assignment":
		operator := strings.TrimSuffix(n.Get("operator").Source(), "=")
		return l.assign(l.target(n.Get("left")), binary(operator, l.expression(n.Get("left")), l.expression(n.Get("right"))))
	case "binary_operator", "boolean_operator":
		return binary(n.Get("operator").Source(), l.expression(n.Get("left")), l.expression(n.Get("right")))
	case "comparison_operator":
		if len(n.Children) == 3 {
			return binary(n.Children[1].Kind, l.expression(&n.Children[0]), l.expression(&n.Children[2]))
		}
	case "not_operator":
		return &ir.Not{Value: l.expression(n.Get("argument"))}
	case "unary_operator":
		if n.Get("argument").Is("integer") && n.Get("operator").Is("-") {
			return &ir.Const{Kind: ir.Number, Text: "-" + n.Get("argument").Text}
		}
	case "conditional_expression":
		if parts := l.effects(n).Parts; len(parts) == 3 {
			return &ir.If{Then: parts[0], Condition: parts[1], Else: parts[2]}
		}
	case "parenthesized_expression", "await", "type":
		return l.expression(n.First())
	case "yield":
		if l.function != nil {
			l.function.Generator = true
		}
		if n.Has("from") {
			return ir.Effects(ir.Do(ir.YieldAll, l.expression(n.First())))
		}
		return ir.Effects(ir.Do(ir.Yield, l.expression(n.First())))
	}
	return l.effects(n)
}

func (l *lowerer) effects(n *syntax.Node) *ir.Unknown {
	effects := ir.Effects()
	for child := range n.All() {
		effects.Parts = append(effects.Parts, l.expression(child))
	}
	return effects
}

func binary(operator string, left, right ir.Node) ir.Node {
	if positive, ok := negations[operator]; ok {
		return &ir.Not{Value: binary(positive, left, right)}
	}
	if known, ok := operators[operator]; ok {
		return &ir.Binary{Operator: known, Left: left, Right: right}
	}
	return ir.Effects(left, right)
}

var doubledBraces = strings.NewReplacer("{{", "{", "}}", "}")

func (l *lowerer) text(n *syntax.Node) ir.Node {
	template := &ir.Template{}
	prefix := strings.ToLower(n.Find("string_start").Source())
	for part := range n.All() {
		switch part.Kind {
		case "string":
			template.Parts = append(template.Parts, l.text(part))
		case "string_content":
			content := part.Text
			if !strings.Contains(prefix, "r") {
				content = syntax.UnescapePython(content)
			}
			if strings.Contains(prefix, "f") {
				content = doubledBraces.Replace(content)
			}
			template.Parts = append(template.Parts, ir.Text(content))
		case "interpolation":
			value := l.expression(part.Get("expression"))
			if len(part.Children) > 1 && part.Get("type_conversion").Source() != "!s" {
				value = ir.Effects(value)
			}
			template.Parts = append(template.Parts, value)
		}
	}
	switch {
	case len(template.Parts) == 0:
		return ir.Text("")
	case len(template.Parts) == 1 && !strings.Contains(prefix, "f"):
		return template.Parts[0]
	}
	return template
}

func (l *lowerer) subscript(n *syntax.Node) ir.Node {
	object, key := l.expression(n.Get("value")), n.Get("subscript")
	if n.Has(",") {
		var keys []ir.Item
		for _, child := range slices.Collect(n.All())[1:] {
			keys = append(keys, ir.Item{Value: l.expression(child)})
		}
		return &ir.Index{Object: object, Key: &ir.List{Items: keys}, Line: n.Line}
	}
	if !key.Is("slice") {
		return &ir.Index{Object: object, Key: l.expression(key), Line: n.Line}
	}
	var bounds [3]ir.Node
	at := 0
	for i := range key.Children {
		if key.Children[i].Is(":") {
			at++
		} else if at < len(bounds) {
			bounds[at] = l.expression(&key.Children[i])
		}
	}
	if bounds[2] != nil {
		return &ir.Slice{Object: object, From: ir.Effects(bounds[:]...)}
	}
	return &ir.Slice{Object: object, From: bounds[0], To: bounds[1]}
}

func (l *lowerer) call(n *syntax.Node) ir.Node {
	if n.Get("function").Source() == "super" {
		return ir.Do(ir.Super)
	}
	call := &ir.Call{Callee: l.expression(n.Get("function")), Line: n.Line}
	if member, ok := call.Callee.(*ir.Member); ok {
		call.Line = member.Line
	}
	if arguments := n.Get("arguments"); arguments.Is("generator_expression") {
		call.Args = []ir.Item{{Value: l.expression(arguments)}}
	} else {
		call.Args = l.items(arguments)
	}
	return call
}

func (l *lowerer) items(n *syntax.Node) (items []ir.Item) {
	for child := range n.All() {
		var item ir.Item
		switch child.Kind {
		case "pair":
			item = ir.Item{Key: l.expression(child.Get("key")), Value: l.expression(child.Get("value"))}
		case "keyword_argument":
			item = ir.Item{Key: ir.Text(child.Get("name").Source()), Value: l.expression(child.Get("value"))}
		case "list_splat":
			item = ir.Item{Value: l.expression(child.First()), Spread: ir.Elements}
		case "dictionary_splat":
			item = ir.Item{Value: l.expression(child.First()), Spread: ir.Entries}
		default:
			item.Value = l.expression(child)
		}
		items = append(items, item)
	}
	return items
}

// comprehension becomes loops that fill a list or a dictionary.
func (l *lowerer) comprehension(n *syntax.Node) ir.Node {
	result, element := l.temporary(), n.Get("body")
	var start, body ir.Node
	if element.Is("pair") {
		entry := &ir.Index{Object: ir.Var(result), Key: l.expression(element.Get("key"))}
		start, body = &ir.Record{}, &ir.Assign{Target: entry, Value: l.expression(element.Get("value"))}
	} else {
		start, body = &ir.List{}, ir.Do(ir.Append, ir.Var(result), l.expression(element))
	}
	for _, clause := range slices.Backward(n.Children) {
		switch clause.Kind {
		case "for_in_clause":
			target := l.target(clause.Get("left"))
			l.Note(target, ir.Local)
			body = &ir.Loop{Over: l.expression(clause.Get("right")), Value: target, Binding: ir.Local, Body: body}
		case "if_clause":
			body = &ir.If{Condition: l.expression(clause.First()), Then: body}
		}
	}
	return &ir.Block{Scoped: true, Body: []ir.Node{ir.Let(result, start), body, ir.Var(result)}}
}

func (l *lowerer) target(n *syntax.Node) ir.Node {
	if n == nil {
		return nil
	}
	switch n.Kind {
	case "identifier":
		return ir.Var(n.Text)
	case "pattern_list", "tuple_pattern", "list_pattern", "tuple", "list":
		pattern := &ir.Pattern{Line: n.Line}
		for child := range n.All() {
			if child.Is("list_splat_pattern") {
				pattern.Parts = append(pattern.Parts, ir.Part{Target: l.target(child.First()), Rest: ir.Elements})
			} else {
				pattern.Parts = append(pattern.Parts, ir.Part{Target: l.target(child)})
			}
		}
		return pattern
	}
	return l.expression(n)
}
