// Package golang lowers Go to the intermediate form. It needs no type checker:
// the interpreter learns from values what a name refers to.
package golang

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/alps-project/alps/analyzer/internal/ir"
)

// Parse returns the syntax tree of a file, and with it any syntax errors.
func Parse(name string, source []byte) (*ast.File, *token.File, error) {
	files := token.NewFileSet()
	tree, err := parser.ParseFile(files, name, source, parser.SkipObjectResolution)
	return tree, files.File(tree.FileStart), err
}

var ignored = regexp.MustCompile(`(?m)^//(go:build| \+build) (ignore|tools|mage)$`)

// Lower parses UTF-8 source and returns its intermediate form. The body only declares:
// package variables are lazy, and each init function is appended to the variable "%init".
func Lower(name string, source []byte) (*ir.File, error) {
	tree, positions, err := Parse(name, source)
	file := &ir.File{Path: name, Language: ir.Go, Package: tree.Name.Name}
	if tree.Package.IsValid() {
		file.Ignored = ignored.Match(source[:positions.Offset(tree.Package)])
	}
	if list := (scanner.ErrorList{}); errors.As(err, &list) && len(list) > 0 {
		file.SyntaxErrorLine = max(list[0].Pos.Line, 1)
	}
	l := lowerer{Tracker: ir.NewTracker(), positions: positions, file: file, declaredTypes: map[string]ast.Expr{}, nilTested: map[string]bool{}}
	if positions != nil {
		l.lineStarts = positions.Lines()
	}
	l.nodes = newNodes()
	defer l.finish()
	file.Body = make([]ir.Node, 0, len(tree.Decls)+len(tree.Imports))
	for _, declaration := range tree.Decls {
		file.Body = append(file.Body, l.topLevel(declaration)...)
	}
	file.Names = l.Names
	return file, nil
}

type lowerer struct {
	*ir.Tracker
	file        *ir.File
	positions   *token.File
	lineStarts  []int
	temporaries int
	depth       int
	// declaredTypes holds the type with which a var statement last declared each name.
	declaredTypes map[string]ast.Expr
	// nilTested holds the variables and fields that have been compared with nil.
	nilTested map[string]bool
	nodes
	functionState
}

// functionState is what is known of the function being lowered.
type functionState struct {
	// results are its named results.
	results []string
	// changed holds the variables whose fields it assigns, and copies those that it sets to another variable or field.
	changed, copies []string
	// fallible says that its last result is an error, and defers that it has deferred a call.
	fallible, defers bool
}

func (l *lowerer) line(at token.Pos) int {
	if l.positions == nil || !at.IsValid() {
		return 0
	}
	before, starts := slices.BinarySearch(l.lineStarts, l.positions.Offset(at))
	if starts {
		return before + 1
	}
	return before
}

// temporary returns a variable name that no source can spell, nor another file of the package.
func (l *lowerer) temporary() string {
	l.temporaries++
	return "%" + strconv.Itoa(l.temporaries) + l.file.Path
}

func (l *lowerer) topLevel(declaration ast.Decl) []ir.Node {
	switch d := declaration.(type) {
	case *ast.GenDecl:
		return l.declarations(d, ir.Global)
	case *ast.FuncDecl:
		function := l.function(d.Name.Name, d.Recv, d.Type, d.Body)
		switch {
		case d.Recv != nil && len(d.Recv.List) > 0:
			receiver := typeIdentifier(d.Recv.List[0].Type)
			function.Name = receiver + "." + function.Name
			return []ir.Node{ir.Do(ir.AddMethod, ir.Text(receiver), ir.Text(d.Name.Name), function)}
		case d.Name.Name == "init":
			return []ir.Node{ir.Do(ir.Append, ir.Var("%init"), function)}
		}
		l.file.Main = l.file.Main || d.Name.Name == "main"
		return []ir.Node{l.Assign(ir.Var(d.Name.Name), function, ir.Global)}
	}
	return nil
}

func (l *lowerer) declarations(d *ast.GenDecl, binding ir.Binding) []ir.Node {
	body := make([]ir.Node, 0, len(d.Specs))
	for _, spec := range d.Specs {
		switch spec := spec.(type) {
		case *ast.ImportSpec:
			body = append(body, l.importSpec(spec))
		case *ast.TypeSpec:
			body = append(body, l.declare(spec.Name.Name, l.typeSpec(spec), binding))
		case *ast.ValueSpec:
			body = append(body, l.valueSpec(spec, d.Tok == token.CONST, binding)...)
		}
	}
	return body
}

func (l *lowerer) declare(name string, value ir.Node, binding ir.Binding) ir.Node {
	if name == "_" {
		name = l.temporary()
	}
	if binding == ir.Global {
		value = &ir.Lazy{Value: value, Once: true}
	}
	return l.Assign(ir.Var(name), value, binding)
}

func (l *lowerer) valueSpec(spec *ast.ValueSpec, constant bool, binding ir.Binding) (body []ir.Node) {
	var results string
	if len(spec.Values) == 1 && len(spec.Names) > 1 {
		results = l.temporary()
		body = append(body, l.declare(results, l.expression(spec.Values[0]), binding))
	}
	for i, name := range spec.Names {
		var value ir.Node
		switch {
		case results != "":
			pattern := &ir.Pattern{Parts: make([]ir.Part, i+1), Results: true}
			pattern.Parts[i].Target = ir.Var("%")
			unpack := &ir.Assign{Target: pattern, Value: ir.Var(results), Binding: ir.Local}
			value = &ir.Block{Scoped: true, Body: []ir.Node{unpack, ir.Var("%")}}
		case i < len(spec.Values):
			value = l.typed(l.expression(spec.Values[i]), spec.Type)
		case constant:
			value = ir.Effects()
		default:
			value, l.declaredTypes[name.Name] = l.zero(spec.Type), spec.Type
		}
		body = append(body, l.declare(name.Name, value, binding))
	}
	return body
}

// packageName finds the likely name of a package in its import path.
var packageName = regexp.MustCompile(`(?:^|/)(?:go-)?([^/]+?)(?:-go|\.go)?(?:[./]v\d+|/apiv\d\w*)?$`)

func (l *lowerer) importSpec(spec *ast.ImportSpec) ir.Node {
	path, _ := strconv.Unquote(spec.Path.Value)
	module := &ir.Import{Path: path, Line: l.line(spec.Pos())}
	switch {
	case spec.Name == nil:
		name := path[strings.LastIndex(path, "/")+1:]
		if strings.ContainsAny(name, "-.") || strings.HasPrefix(name, "v") || strings.HasPrefix(name, "apiv") {
			if match := packageName.FindStringSubmatch(path); match != nil {
				name = strings.ReplaceAll(match[1], "-", "")
			}
		}
		return ir.Do(ir.UsePackage, module, ir.Text(name))
	case spec.Name.Name == ".":
		return ir.Do(ir.ImportAll, module)
	}
	return ir.Let(spec.Name.Name, module)
}
