package payload

import (
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"testing"
)

const everyJSONForm = ` {"a" : [true, false, null, -0.5e+10, 0, 12E3, {}, [ ]], "a long key, with é in it": "\"\\\/\b\f\n\r\t\u00e9 and then plain text"} `

func agreeWithTheLibrary(t *testing.T, text []byte) {
	if err := checkJSON(text); (err == nil) != json.Valid(text) && !errors.Is(err, errTooDeep) {
		t.Fatalf("%q: got %v, unlike encoding/json", text, err)
	}
}

func TestJSONSyntaxAfterEverySmallChange(t *testing.T) {
	text := []byte(everyJSONForm)
	for at := range text {
		agreeWithTheLibrary(t, text[:at])
		agreeWithTheLibrary(t, slices.Concat(text[:at], text[at+1:]))
		for b := range 256 {
			agreeWithTheLibrary(t, slices.Concat(text[:at], []byte{byte(b)}, text[at:]))
			agreeWithTheLibrary(t, slices.Concat(text[:at], []byte{byte(b)}, text[at+1:]))
		}
	}
}

func TestEveryByteAtEveryPlaceOfALongString(t *testing.T) {
	for place := 1; place <= 150; place++ {
		for b := range 256 {
			text := []byte(`"` + strings.Repeat("a", 150) + `"`)
			text[place] = byte(b)
			agreeWithTheLibrary(t, text)
		}
	}
}

func TestJSONDepth(t *testing.T) {
	for depth, want := range map[int]error{maxDepth: nil, maxDepth + 1: errTooDeep} {
		if err := checkJSON([]byte(strings.Repeat("[", depth) + strings.Repeat("]", depth))); !errors.Is(err, want) {
			t.Errorf("%d deep: got %v, want %v", depth, err, want)
		}
	}
}

func FuzzJSONSyntax(f *testing.F) {
	f.Add([]byte(everyJSONForm))
	f.Fuzz(agreeWithTheLibrary)
}
