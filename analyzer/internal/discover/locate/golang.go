package locate

import (
	"bytes"
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/alps-project/alps/analyzer/internal/discover/declared"
	"github.com/alps-project/alps/analyzer/internal/folder"
)

var (
	mainFunction   = regexp.MustCompile(`(?m)^[ \t]*func[ \t]+main[ \t]*\([ \t]*\)`)
	platformSuffix = regexp.MustCompile(`([-_.](linux|amd64|arm64|x86_64|exe|bin|out))+$`)
)

// goPrograms returns the Go files that have a main function, sorted.
func (l *Locator) goPrograms() []string {
	if l.programs == nil {
		l.programs = []string{}
		for _, file := range l.files {
			if LanguageOf(file) != Go || isTest(file) {
				continue
			}
			if text, err := folder.ReadText(l.fsys, file); err == nil && declaresMain(text) {
				l.programs = append(l.programs, file)
			}
		}
	}
	return l.programs
}

// declaresMain tries the expression only on the lines that may match, as it is slow over a whole file.
func declaresMain(text []byte) bool {
	for line := range bytes.Lines(text) {
		if bytes.Contains(line, []byte("main")) && mainFunction.Match(line) {
			return true
		}
	}
	return false
}

// programAt returns the one program that is that file, or is in that folder, or "".
func (l *Locator) programAt(name string) string {
	programs := l.goPrograms()
	if name != "." {
		from, _ := slices.BinarySearch(programs, name)
		to, _ := slices.BinarySearch(programs, name+"\xff")
		programs = programs[from:to]
	}
	return best(programs, func(file string) int {
		switch {
		case file == name || file == name+".go":
			return 3
		case file == path.Join(name, "main.go"):
			return 2
		case path.Dir(file) == name:
			return 1
		}
		return 0
	})
}

// goProgram finds the file with the main function of a handler, which names a binary.
func (l *Locator) goProgram(function *declared.Function) string {
	code := function.Code
	root := cmp.Or(code.Path, code.Home)
	binary := folder.Join(root, strings.TrimPrefix(code.Handler, "/"))
	for _, source := range code.Sources {
		if program := l.programAt(source); program != "" {
			return program
		}
	}
	if program := l.builtBy(function, binary); program != "" {
		return program
	}
	if program := l.programAt(binary); program != "" {
		return program
	}
	var near []string
	for _, dir := range slices.Concat([]string{root}, folder.Ancestors(code.Home)) {
		if len(near) == 0 {
			near = slices.DeleteFunc(slices.Clone(l.goPrograms()), func(file string) bool { return !folder.Within(dir, file) })
		}
	}
	names := append([]string{platformSuffix.ReplaceAllString(withoutOutput(code.Handler), "")}, packageNames(function, code.Handler)...)
	if program := best(near, func(file string) int { return resemblance(file, names) }); program != "" {
		return program
	}
	// A program with a telling name of its own is some other function's.
	if len(near) == 1 && (NameOf(code.Handler) == "" || NameOf(strings.TrimPrefix(near[0], root+"/")) == "" || l.alone(function)) {
		return near[0]
	}
	if NameOf(withoutOutput(code.Handler)) == "" {
		return l.programAt(root)
	}
	return ""
}

// withoutOutput returns a binary's path without the parts that only say that it is one.
func withoutOutput(binary string) string {
	return path.Join(slices.DeleteFunc(strings.Split(binary, "/"), func(part string) bool {
		return outputFolder.MatchString(part) || plainName.MatchString(part)
	})...)
}

// alone reports whether no other function is deployed from the same place with another handler.
func (l *Locator) alone(function *declared.Function) bool {
	return !slices.ContainsFunc(l.functions, func(other *declared.Function) bool {
		return other.Code.Home == function.Code.Home && other.Code.Path == function.Code.Path &&
			other.Runtime == function.Runtime && other.Code.Handler != function.Code.Handler
	})
}

var (
	buildScript = regexp.MustCompile(`(?i)^(GNU)?makefile$|\.(mk|sh|bat|cmd|ps1)$|^(dockerfile|package\.json|justfile|taskfile\.ya?ml|serverless\.ya?ml)$`)
	goBuild     = regexp.MustCompile(`(?:\bcd\s+(\S+)\s*(?:&&|;)[^\n]*?)?\bgo\s+build\b([^\n;&|]*)`)
	outputFlag  = regexp.MustCompile(`\s-o[\s=]+(\S+)`)
	samTarget   = regexp.MustCompile(`(?m)^build-(\w+):.*((?:\n\t.*)+)`)
)

// builtBy returns the program that a build script beside the deployment compiles to that binary, or "".
func (l *Locator) builtBy(function *declared.Function, binary string) string {
	code := function.Code
	places := []string{code.Home, code.Path, path.Join(code.Home, "scripts")}
	for _, script := range l.goBuildScripts() {
		dir := path.Dir(script)
		if !slices.Contains(places, dir) {
			continue
		}
		if path.Base(dir) == "scripts" {
			dir = path.Dir(dir)
		}
		content, _ := folder.ReadText(l.fsys, script)
		text := strings.ReplaceAll(string(content), "\\\n", " ")
		for _, target := range samTarget.FindAllStringSubmatch(text, -1) {
			if built := l.builds(dir, target[2]); target[1] == function.Name && len(built) == 1 {
				return built[0].program
			}
		}
		var programs []string
		for _, build := range l.builds(dir, text) {
			inArtifact := code.Artifact != "" && path.Dir(build.output) == strings.TrimSuffix(folder.Join(dir, code.Artifact), ".zip")
			inImage := script == code.Dockerfile && path.Base(build.output) == path.Base(binary)
			if build.output == binary || inArtifact || inImage {
				programs = append(programs, build.program)
			}
		}
		// Several programs may be built to one name in turn, and zipped.
		if programs = slices.Compact(programs); len(programs) == 1 {
			return programs[0]
		}
	}
	return ""
}

// goBuildScripts returns the scripts that run "go build".
func (l *Locator) goBuildScripts() []string {
	if l.scripts == nil {
		l.scripts = []string{}
		for _, file := range l.files {
			if LanguageOf(file) != "" || !buildScript.MatchString(path.Base(file)) {
				continue
			}
			if text, _ := folder.ReadText(l.fsys, file); bytes.Contains(text, []byte("build")) && goBuild.MatchString(strings.ReplaceAll(string(text), "\\\n", " ")) {
				l.scripts = append(l.scripts, file)
			}
		}
	}
	return l.scripts
}

type build struct{ output, program string }

// builds returns what each "go build" in a script makes.
func (l *Locator) builds(dir, script string) []build {
	var found []build
	for _, command := range goBuild.FindAllStringSubmatch(script, -1) {
		in := func(name string) string { return folder.Join(folder.Join(dir, command[1]), strings.Trim(name, `"',`)) }
		var next build
		if output := outputFlag.FindStringSubmatch(command[2]); output != nil {
			next.output = in(output[1])
		}
		named := false
		for word := range strings.FieldsSeq(outputFlag.ReplaceAllString(command[2], "")) {
			named = named || strings.ContainsAny(word, "/$") || strings.HasSuffix(word, ".go")
			next.program = cmp.Or(next.program, l.programAt(strings.TrimSuffix(in(word), "/*.go")))
		}
		if !named {
			next.program = cmp.Or(next.program, l.programAt(in(".")))
		}
		if next.program != "" {
			found = append(found, next)
		}
	}
	return found
}
