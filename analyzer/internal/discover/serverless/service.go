// Package serverless reads the Serverless Framework's service files.
package serverless

import (
	"cmp"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/alps-project/alps/analyzer/internal/discover/cloudformation"
	"github.com/alps-project/alps/analyzer/internal/discover/declared"
	"github.com/alps-project/alps/analyzer/internal/discover/document"
	"github.com/alps-project/alps/analyzer/internal/folder"
	"github.com/alps-project/alps/pkg/allowlist"
)

// fileNames is in the order in which the framework looks for them.
var fileNames = []string{
	"serverless.yml", "serverless.yaml", "serverless.json", "serverless.js", "serverless.cjs", "serverless.mjs", "serverless.ts",
}

var vendors = map[string]allowlist.Vendor{"aws": allowlist.AWS, "google": allowlist.GCP, "azure": allowlist.Azure}

type service struct {
	input    declared.Input
	set      *declared.Set
	file     string
	root     *document.Node
	includes map[string]*document.Node
	dotenv   map[string]document.Value
	template *document.Node
	stack    *cloudformation.Template
	budget   document.Budget
}

// Read adds the functions of every service in the folder.
func Read(input declared.Input, set *declared.Set) {
	taken := map[string]bool{}
	for _, name := range fileNames {
		for _, file := range input.Files {
			if strings.EqualFold(path.Base(file), name) && !taken[path.Dir(file)] {
				s := &service{input: input, set: set, file: file, includes: map[string]*document.Node{}}
				taken[path.Dir(file)] = s.read()
			}
		}
	}
}

// read reports whether the file is a service. A script of that name may as well be a handler.
func (s *service) read() bool {
	content, err := s.load(s.file)
	if isScript(s.file) && (err != nil || !slices.Contains(content.Keys(), "provider")) {
		return false
	}
	s.set.Read[s.file] = true
	if err == nil && !content.IsMap() {
		err = &document.Error{Position: document.Position{File: s.file}, Cause: "it holds no settings"}
	}
	if err != nil {
		s.set.Unreadable(err)
		return true
	}
	s.readDotenv(content)
	s.template = s.resources()
	s.stack = cloudformation.New(s.file, s.withPseudoParameters(s.template), s.input.Params)
	functions, stackName := s.functions(), s.stackName()
	// Every function is named before any is read, because each can refer to the others.
	names := map[string]document.Value{}
	for key, function := range functions.Fields() {
		name := document.Concat(stackName, document.Literal("-"+key))
		if own := function.Get("name"); own != nil {
			name = own.Value()
		}
		names[key] = s.stack.Define(logicalID(key)+"LambdaFunction", "lambda", name)
	}
	for key := range s.root.Get("layers").Fields() {
		s.stack.Define(logicalID(key)+"LambdaLayer", "", document.Unknown)
	}
	// The serverless-step-functions plugin takes the logical ID from the name, where there is one.
	for key, machine := range s.root.Get("stepFunctions", "stateMachines").Fields() {
		if name := machine.Get("name"); name != nil {
			s.stack.Define(capitalised(cmp.Or(machine.Get("id").Text(), notAlphanumeric.ReplaceAllString(logicalID(name.Text()), ""), key)), "states", name.Value())
		}
	}
	provider := s.deployed(s.root.Get("provider"))
	for key, function := range functions.Fields() {
		s.set.Functions = append(s.set.Functions, s.function(key, names[key], s.deployed(function), provider))
	}
	s.stack.Declare(s.set, stackName)
	s.set.CheckBudget(s.file, &s.budget)
	return true
}

// readDotenv binds the file twice, because the stage can come from .env and also picks .env.STAGE.
func (s *service) readDotenv(content *document.Node) {
	file := path.Join(path.Dir(s.file), ".env")
	s.dotenv = map[string]document.Value{}
	maps.Copy(s.dotenv, document.ReadDotenv(s.input.FS, file))
	s.root = s.bind(content)
	stage := s.builtIn("stage")
	for name, value := range document.ReadDotenv(s.input.FS, file+"."+stage.Text()) {
		s.dotenv[name] = value.Assuming(stage.Value().Assumes...)
	}
	s.root = s.bind(content)
}

func (s *service) name() *document.Node {
	name := s.root.Get("service")
	if name.IsMap() {
		return name.Get("name")
	}
	return name
}

func (s *service) stackName() document.Value {
	return document.Concat(s.name().Value(), document.Literal("-"), s.builtIn("stage").Value())
}

// functions merges the section, which may be a list of included files.
func (s *service) functions() *document.Node {
	parts := s.root.Get("functions").Items()
	if slices.ContainsFunc(parts, func(part *document.Node) bool { return !part.IsMap() }) {
		s.set.Unreadable(&document.Error{
			Position: cmp.Or(s.root.Get("functions").Position(), document.Position{File: s.file}),
			Cause:    "some of its functions come from a file that is missing, or from code that would have to be run",
		})
	}
	return document.Merge(parts...)
}

// resources merges the section, which may be a list of included files, into one template.
func (s *service) resources() *document.Node {
	template := document.NewMap()
	for _, part := range s.root.Get("resources").Items() {
		for section, content := range part.Fields() {
			template.Set(section, document.Merge(append([]*document.Node{template.Get(section)}, content.Items()...)...))
		}
	}
	return template
}

// deployed returns the node as CloudFormation will see it.
func (s *service) deployed(node *document.Node) *document.Node {
	return s.stack.Bind(s.withPseudoParameters(node))
}

var pseudoParameter = regexp.MustCompile(`#\{([\w:.]+)\}|\$\{(AWS::\w+)\}`)

// withPseudoParameters does the work of the serverless-pseudo-parameters plugin, whose #{Name} is a reference.
func (s *service) withPseudoParameters(node *document.Node) *document.Node {
	if !node.IsScalar() {
		return node.Transform(s.withPseudoParameters)
	}
	if text, known := node.Value().Text(); known && !strings.Contains(text, "{") {
		return node
	}
	return document.Scalar(node.Value().Replace(pseudoParameter, func(groups []string) document.Value {
		return s.stack.Substitute(document.Literal("${"+groups[1]+groups[2]+"}"), nil)
	})).At(node.Position())
}

func (s *service) function(key string, name document.Value, own, provider *document.Node) *declared.Function {
	function := &declared.Function{
		Name:     key,
		Group:    cmp.Or(s.name().Text(), path.Dir(s.file)),
		Format:   "serverless",
		Position: cmp.Or(own.Position(), document.Position{File: s.file}),
		Vendor:   vendors[cmp.Or(provider.Text(), provider.Get("name").Text(), "aws")],
		Runtime:  document.First(own.Get("runtime"), provider.Get("runtime")).Text(),
		Deployed: name,
		Code:     s.code(own, provider),
		Env:      declared.Variables(provider.Get("environment"), own.Get("environment"), s.amendedVariables(key)),
	}
	for _, event := range own.Get("events").Items() {
		if function.Vendor == allowlist.Azure {
			function.Bindings = append(function.Bindings, binding(event))
		} else {
			function.Triggers = append(function.Triggers, s.trigger(function.Vendor, event))
		}
	}
	if own.Get("url") != nil {
		function.Triggers = append(function.Triggers, declared.Trigger{Kind: declared.HTTP})
	}
	return function
}

// amendedVariables returns the variables that the resources section adds to a function.
func (s *service) amendedVariables(key string) *document.Node {
	id := logicalID(key) + "LambdaFunction"
	return s.deployed(document.First(s.template.Get("extensions", id), s.template.Get("Resources", id)).Get("Properties", "Environment", "Variables"))
}

func (s *service) code(own, provider *document.Node) declared.Code {
	home := path.Dir(s.file)
	code := declared.Code{
		Home:     home,
		Path:     folder.Join(home, own.Get("module").Text()),
		Handler:  own.Get("handler").Text(),
		Artifact: own.Get("package", "artifact").Text(),
	}
	if isScript(s.file) {
		// A script may build the path from __dirname. That starts at the analysed folder, or leaves only the file's name known.
		code.Handler = strings.TrimPrefix(strings.TrimPrefix(code.Handler, "/"), home+"/")
		if name := path.Base(string(own.Get("handler").Value().Pattern())); code.Handler == "" && !strings.Contains(name, "*") {
			code.Path, code.Handler = "", name
		}
	}
	// The serverless-wsgi plugin generates the handler, which serves the application that it is given.
	if strings.HasPrefix(code.Handler, "wsgi_handler.") || code.Handler == "wsgi.handler" {
		code.Handler = cmp.Or(s.root.Get("custom", "wsgi", "app").Text(), code.Handler)
	}
	for _, layer := range document.First(own.Get("layers"), provider.Get("layers")).Values() {
		for key, declaration := range s.root.Get("layers").Fields() {
			if strings.HasSuffix(layer.ID, "#"+logicalID(key)+"LambdaLayer") && declaration.Get("path").Text() != "" {
				code.Layers = append(code.Layers, folder.Join(home, declaration.Get("path").Text()))
			}
		}
	}
	if image := own.Get("image"); image != nil && code.Handler == "" {
		code.Image, code.Handler = true, image.Get("command", "0").Text()
		if build := provider.Get("ecr", "images", cmp.Or(image.Text(), image.Get("name").Text())); build.Get("path") != nil {
			code.Path = folder.Join(home, build.Get("path").Text())
			code.Dockerfile = folder.Join(code.Path, cmp.Or(build.Get("file").Text(), "Dockerfile"))
		}
	}
	return code
}

var (
	spelledOut      = strings.NewReplacer("-", "Dash", "_", "Underscore")
	notAlphanumeric = regexp.MustCompile(`[^0-9A-Za-z]`)
)

// logicalID returns the start of the logical ID that the framework gives a function or layer.
func logicalID(key string) string { return capitalised(spelledOut.Replace(key)) }

func capitalised(text string) string {
	if text == "" {
		return ""
	}
	return strings.ToUpper(text[:1]) + text[1:]
}
