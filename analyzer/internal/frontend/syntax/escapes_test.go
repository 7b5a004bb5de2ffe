package syntax

import "testing"

func TestEscapesAreReadAsTheLanguageDoes(t *testing.T) {
	for _, c := range []struct{ written, script, python string }{
		{`a\tb\n\\n\'\"`, "a\tb\n\\n'\"", "a\tb\n\\n'\""},
		{"a\\\nb", "ab", "ab"},
		{`\xe9\u00e9\351\0`, "ééé\x00", "ééé\x00"},
		{`in\.box\é\8`, "in.boxé8", `in\.box\é\8`},
		{`\a`, "a", "\a"},
		{`\U0001F4C1/`, "U0001F4C1/", "📁/"},
	} {
		if script, python := UnescapeScript(c.written), UnescapePython(c.written); script != c.script || python != c.python {
			t.Errorf("%s: JavaScript %q, want %q; Python %q, want %q", c.written, script, c.script, python, c.python)
		}
	}
	if got := UnescapeScript(`\u0041\ud83d\udcc1\u{1F4C1}\u{41}`); got != "A📁📁A" {
		t.Errorf("got %q", got)
	}
}
