package syntax

import (
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"
)

var (
	scriptEscape = regexp.MustCompile(`(?s)(?:\\u[[:xdigit:]]{4})+|\\(?:u\{[[:xdigit:]]+\}|x[[:xdigit:]]{2}|[0-3][0-7]{0,2}|[4-7][0-7]?|.)`)
	pythonEscape = regexp.MustCompile(`\\(?:U[[:xdigit:]]{8}|u[[:xdigit:]]{4}|x[[:xdigit:]]{2}|[0-7]{1,3}|[abfnrtv\n\\'"])`)
	controls     = map[string]string{"b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v", "\n": ""}
)

// UnescapeScript reads the inside of a JavaScript string.
func UnescapeScript(text string) string {
	if !strings.Contains(text, `\`) {
		return text
	}
	return scriptEscape.ReplaceAllStringFunc(text, func(escape string) string {
		if !strings.HasPrefix(escape, `\u`) || len(escape) < len(`\u0000`) || escape[2] == '{' {
			return character(escape[1:])
		}
		// Two of these may be the halves of one character.
		var units []uint16
		for digits := range strings.SplitSeq(escape[2:], `\u`) {
			unit, _ := strconv.ParseUint(digits, 16, 16)
			units = append(units, uint16(unit))
		}
		return string(utf16.Decode(units))
	})
}

// UnescapePython reads the inside of a Python string that is not raw. A backslash that starts no escape stays.
func UnescapePython(text string) string {
	if !strings.Contains(text, `\`) {
		return text
	}
	return pythonEscape.ReplaceAllStringFunc(text, func(escape string) string {
		if escape == `\a` {
			return "\a"
		}
		return character(escape[1:])
	})
}

// character reads what follows a backslash.
func character(escape string) string {
	if control, ok := controls[escape]; ok {
		return control
	}
	digits, base := escape, 8
	if strings.Contains("uUx", escape[:1]) {
		digits, base = strings.Trim(escape[1:], "{}"), 16
	}
	if code, err := strconv.ParseInt(digits, base, 32); err == nil {
		return string(rune(code))
	}
	return escape
}
