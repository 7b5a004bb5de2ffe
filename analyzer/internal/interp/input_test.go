package interp

import (
	"errors"
	"fmt"
	"io/fs"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func project(files map[string]string) fstest.MapFS {
	fsys := fstest.MapFS{}
	for name, content := range files {
		fsys[name] = &fstest.MapFile{Data: []byte(content)}
	}
	return fsys
}

var accented = map[string]string{
	"app.js":        "// Café\nconst { S3 } = require('aws-sdk');\nexports.main = () =>\n  new S3().getObject({ Bucket: require('./b.json').name, Key: `é\n` });\n",
	"app.py":        "# Café\nimport boto3, json\ndef main(event, context):\n    boto3.client('s3').get_object(Bucket=json.load(open('b.json'))['name'], \\\n Key=\"\"\"é\n\"\"\")\n",
	"main.go":       "// Café\npackage main\nimport (\n\"github.com/aws/aws-sdk-go/service/s3\"\n\"example.com/a/names\"\n)\nfunc main() { s3.New(nil).GetObject(&s3.GetObjectInput{Bucket: names.B, Key: `é\n`}) }\n",
	"names/name.go": "package names\nconst B = \"b\"\n",
	"go.mod":        "module example.com/a\n",
	"b.json":        "{\"name\":\n\"b\"}\n",
}

func TestEncodingsGiveTheSameReport(t *testing.T) {
	encodings := map[string]encoding.Encoding{
		"UTF-8": encoding.Nop, "UTF-8 with a BOM": unicode.UTF8BOM, "Windows-1252": charmap.Windows1252,
		"UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
	}
	for _, entry := range []string{"app.js", "app.py", "main.go"} {
		target := Target{Entry: entry, Handler: "main"}
		want, err := NewProject(project(accented)).Analyze(target)
		if err != nil || len(want.Permissions) != 1 || want.Permissions[0].Resource != "b" || want.Permissions[0].Entity != "é\n" {
			t.Fatalf("%s: %+v, %v", entry, want, err)
		}
		for title, saved := range encodings {
			for _, newline := range []string{"\n", "\r\n"} {
				files := map[string]string{}
				for name, content := range accented {
					files[name], _ = saved.NewEncoder().String(strings.ReplaceAll(content, "\n", newline))
				}
				if got, err := NewProject(project(files)).Analyze(target); err != nil || !reflect.DeepEqual(got, want) {
					t.Errorf("%s in %s with %q: %+v, %v", entry, title, newline, got, err)
				}
			}
		}
	}
}

const sendJS = "const send = (QueueUrl) => new (require('aws-sdk').SQS)().sendMessage({ QueueUrl });\n"

func TestHardSourceEnds(t *testing.T) {
	doubling := sendJS + "const f0 = (a) => send('deep');\n"
	for i := 1; i <= 60; i++ {
		doubling += fmt.Sprintf("const f%d = (a) => { f%d(a + 'x'); f%[2]d(a + 'y'); };\n", i, i-1)
	}
	for title, c := range map[string]struct {
		entry, source string
		want          []string
	}{
		"a syntax error": {"a.js", sendJS + "exports.main = () => send('kept');\nconst = ;", []string{"! syntax-error", "sqs:SendMessage kept"}},
		"broken Python":  {"a.py", "def main(:\n", []string{"! syntax-error"}},
		"broken Go":      {"a.go", "package main\nfunc main( {", []string{"! syntax-error"}},
		"recursion": {
			"a.js", sendJS + "const a = (n) => n ? b(n + 'x') : 0, b = (n) => { send('r'); a(n); a(n + 'y'); };\nexports.main = (e) => a(e.n);",
			[]string{"sqs:SendMessage r"},
		},
		"calls that double": {"a.js", doubling + "exports.main = () => f60('');", []string{"sqs:SendMessage deep"}},
		"its own __call__":  {"a.py", "class A: pass\ndef main(e, c):\n    a = A()\n    a.__call__ = a\n    a()\n", []string{"! budget-exceeded"}},
		"deep nesting":      {"a.js", "exports.main = () => " + strings.Repeat("[", 5000) + strings.Repeat("]", 5000), []string{"! budget-exceeded"}},
		"a minified file":   {"a.js", "exports.main=()=>{" + strings.Repeat("f(a,b);", 4000) + "}", []string{"! budget-exceeded"}},
		"a huge file":       {"a.py", "def main(e, c): pass\n" + strings.Repeat("#", 40<<20), []string{"! budget-exceeded"}},
	} {
		fixtureCase{title: title, target: Target{Entry: c.entry, Handler: "main"}, want: c.want}.check(t, project(map[string]string{c.entry: c.source}))
	}
}

// A costly helper is repeated from summaries, which must keep each caller's name and what a constructor sets.
func TestManyCallsStayExact(t *testing.T) {
	source := sendJS + "class Queue {\n constructor(name) { for (const n of [1, 2, 3, 4, 5, 6, 7, 8]) console.log(n); this.name = name; }\n" +
		" send() { for (const n of [1, 2, 3, 4, 5, 6, 7, 8]) console.log(n); send(this.name + suffix); } }\n" +
		"let suffix = '';\nexports.main = () => {\nsuffix = '';\n"
	var want []string
	for i := range 120 {
		if i == 100 {
			source += "suffix = '-late';\n"
		}
		source += fmt.Sprintf("new Queue('q%d').send();\n", i%20)
		want = append(want, fmt.Sprint("sqs:SendMessage q", i%20, map[bool]string{true: "-late"}[i >= 100]))
	}
	fixtureCase{target: Target{Entry: "a.js", Handler: "main"}, want: want}.check(t, project(map[string]string{"a.js": source + "};"}))
}

func TestNothingToAnalyseIsAnError(t *testing.T) {
	p := NewProject(project(map[string]string{"a.js": "exports.other = () => {};", "a.rb": ""}))
	for entry, want := range map[string]error{"a.js": ErrNoHandler, "a.rb": ErrUnsupportedLanguage, "b.js": fs.ErrNotExist} {
		if _, err := p.Analyze(Target{Entry: entry, Handler: "main"}); !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", entry, err, want)
		}
	}
}

func TestReportSaysWhere(t *testing.T) {
	report, err := NewProject(project(map[string]string{
		"a.js": "const { send } = require('./b');\nrequire('./alps_hooks/index.cjs');\nexports.main = () =>\n  send('q');",
		"b.js": sendJS + "exports.send = send;", "c.js": "",
	})).Analyze(Target{Entry: "a.js", Handler: "main", CallPaths: true})
	if err != nil {
		t.Fatal(err)
	}
	if want := []Step{{"main", Site{"a.js", 4}}, {"send", Site{"b.js", 1}}}; !slices.Equal(report.Permissions[0].Path, want) {
		t.Errorf("path %v, want %v", report.Permissions[0].Path, want)
	}
	if !slices.Equal(report.Files, []string{"a.js", "b.js"}) || !slices.Equal(report.Imports, []string{"./b", "aws-sdk"}) {
		t.Errorf("files %v, imports %v", report.Files, report.Imports)
	}
}

// FuzzSource covers the three front ends and the interpreter.
func FuzzSource(f *testing.F) {
	extensions := []string{".js", ".ts", ".py", ".go"}
	for _, fixture := range fixtures(f) {
		for name, file := range fixture.files {
			if at := slices.IndexFunc(extensions, func(e string) bool { return strings.HasSuffix(name, e) }); at >= 0 && dialects[strings.Split(fixture.name, "/")[0]].entry != "" {
				f.Add(uint8(at), string(file.Data))
			}
		}
	}
	f.Fuzz(func(t *testing.T, language uint8, source string) {
		entry := "a" + extensions[int(language)%len(extensions)]
		if _, err := NewProject(project(map[string]string{entry: source})).Analyze(Target{Entry: entry}); errors.Is(err, errBug) {
			t.Fatal(err)
		}
	})
}
