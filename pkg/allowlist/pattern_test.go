package allowlist_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/alps-project/alps/pkg/allowlist"
)

func TestCovers(t *testing.T) {
	for _, c := range []struct {
		wide, narrow allowlist.Pattern
		want         bool
	}{
		{"*", "${A}/*", true},
		{"in/*", "in/${A}/*.pdf", true},
		{"${A}-*", "${A}-x", true},
		{"${A}", "${B}", false},
		{"*A*", "${A}", false},
		{"in/*.pdf", "in/*", false},
		{`a\*`, "a*", false},
		{"", "*", false},
	} {
		if got := c.wide.Covers(c.narrow); got != c.want {
			t.Errorf("%q covers %q: got %v", c.wide, c.narrow, got)
		}
	}
}

func TestShortenKeepsVariablesWhole(t *testing.T) {
	forms, err := allowlist.CompileForms([]string{`arn:[^:]*:sns:(?<region>[^:]*):(?<account>[^:]*):(?<resource>.*)`})
	if err != nil {
		t.Fatal(err)
	}
	got := forms.Shorten(allowlist.Permission{Resource: `arn:aws:sns:*:${AWS::AccountId}:${STAGE}-\*-*`})
	if want := (allowlist.Permission{Resource: `${STAGE}-\*-*`, Account: "${AWS::AccountId}"}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func FuzzPattern(f *testing.F) {
	for _, seed := range []string{"a/${B}/*.pdf", `\*\\\${x}`, "$${", "**", "$\\{a}", "$*{", "é\xff", "${A}\U00100000"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if text == "" || strings.Contains(text, "\x00") {
			return
		}
		literal := allowlist.Literal(text)
		if parts := literal.Parts(); !slices.Equal(parts, []allowlist.Part{{Kind: allowlist.Text, Value: text}}) {
			t.Fatalf("Literal(%q) reads back as %+v", text, parts)
		}
		list := allowlist.Allowlist{Permissions: []allowlist.Permission{{Vendor: allowlist.AWS, Action: "s3:ListBucket", Resource: "${V}"}}}
		need := allowlist.Need{Vendor: allowlist.AWS, Action: "s3:ListBucket", Name: allowlist.Name{Resource: text}}
		if level := bind(t, list, map[string]string{"V": text}).Decide(need); level != allowlist.Granted {
			t.Fatalf("a variable bound to %q fails on it at %s", text, level)
		}
		pattern := allowlist.Pattern(text)
		canonical := allowlist.Join(pattern.Parts()...)
		if canonical.Validate() != nil || !canonical.Covers(pattern) || !pattern.Covers(canonical) {
			t.Fatalf("%q and its canonical form %q differ", pattern, canonical)
		}
	})
}

func TestVariablesOfAPermission(t *testing.T) {
	p := allowlist.Permission{Resource: `${B}-\${NOT}-${A}`, Entity: "${B}/*", Region: "${C}"}
	if got := p.Variables(); !slices.Equal(got, []string{"A", "B", "C"}) {
		t.Errorf("got %v", got)
	}
}
