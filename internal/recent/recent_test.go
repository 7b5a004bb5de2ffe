package recent

import (
	"strconv"
	"strings"
	"testing"
)

func TestEachTextGetsItsOwnResultAndARepeatCostsNothing(t *testing.T) {
	var results Results[string]
	computed := 0
	double := func(text string) string {
		computed++
		return text + text
	}
	const count = 1000
	for i := range 2 * count {
		if text := strconv.Itoa(i / 2); results.Of(text, double) != text+text {
			t.Fatalf("%s got another's result", text)
		}
	}
	long := strings.Repeat("a", maxText+1)
	results.Of(long, double)
	if results.Of(long, double) != long+long || computed != count+2 {
		t.Errorf("computed %d times, want once for each short text and each time for a long one", computed)
	}
}
