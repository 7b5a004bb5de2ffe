package payload

import (
	"bytes"
	"encoding/binary"
	"errors"
	"strings"
)

var errNotJSON = errors.New("the body is not valid JSON")

// jsonChecker accepts what json.Valid does, up to maxDepth. A body is held back while it
// is checked, and json.Valid takes a function call for each byte.
type jsonChecker struct {
	rest    []byte
	tooDeep bool
}

func checkJSON(text []byte) error {
	c := jsonChecker{rest: text}
	switch valid := c.value(0); {
	case c.tooDeep:
		return errTooDeep
	case !valid || len(c.rest) > 0:
		return errNotJSON
	}
	return nil
}

// value reads one value with the space around it.
func (c *jsonChecker) value(depth int) (valid bool) {
	c.space()
	switch {
	case c.take('"'):
		valid = c.restOfString()
	case c.take('{'):
		valid = c.members('}', depth+1)
	case c.take('['):
		valid = c.members(']', depth+1)
	default:
		valid = c.word("true") || c.word("false") || c.word("null") || c.number()
	}
	c.space()
	return valid
}

func (c *jsonChecker) members(closing byte, depth int) bool {
	if c.tooDeep = depth > maxDepth; c.tooDeep {
		return false
	}
	if c.space(); c.take(closing) {
		return true
	}
	for (closing == ']' || c.key()) && c.value(depth) {
		if !c.take(',') {
			return c.take(closing)
		}
	}
	return false
}

func (c *jsonChecker) key() bool {
	if c.space(); !c.take('"') || !c.restOfString() {
		return false
	}
	c.space()
	return c.take(':')
}

func (c *jsonChecker) restOfString() bool {
	for {
		c.rest = c.rest[plainLength(c.rest):]
		switch {
		case c.take('"'):
			return true
		case !c.take('\\'):
			return false
		case c.take('u'):
			for range 4 {
				if !c.takeAny("0123456789abcdefABCDEF") {
					return false
				}
			}
		case !c.takeAny(`"\/bfnrt`):
			return false
		}
	}
}

// plainLength counts the bytes before the first quote, backslash or control character, many at a time while it can.
func plainLength(text []byte) (n int) {
	for ; n+8 <= len(text) && special(text[n:]) == 0; n += 8 {
		for ; n >= 32 && n+40 <= len(text); n += 32 {
			if block := (*[32]byte)(text[n+8:]); special(block[:])|special(block[8:])|special(block[16:])|special(block[24:]) != 0 {
				break
			}
		}
	}
	for n < len(text) && text[n] >= ' ' && text[n] != '"' && text[n] != '\\' {
		n++
	}
	return n
}

// special is zero unless one of the first eight bytes is a quote, a backslash or a control character.
func special(text []byte) uint64 {
	const ones, highBits = 0x0101010101010101, 0x8080808080808080
	word := binary.LittleEndian.Uint64(text)
	// A subtraction sets the high bit of an ASCII byte only if some byte was below what it lost.
	// Flipping one bit puts the quote next to the control characters.
	return (((word ^ 2*ones) - '!'*ones) | ((word ^ '\\'*ones) - ones)) &^ word & highBits
}

func (c *jsonChecker) number() bool {
	if c.take('-'); !c.take('0') && !c.digits() || c.take('.') && !c.digits() {
		return false
	}
	if !c.takeAny("eE") {
		return true
	}
	c.takeAny("+-")
	return c.digits()
}

func (c *jsonChecker) digits() (found bool) {
	for len(c.rest) > 0 && '0' <= c.rest[0] && c.rest[0] <= '9' {
		c.rest, found = c.rest[1:], true
	}
	return found
}

func (c *jsonChecker) space() {
	for len(c.rest) > 0 && c.rest[0] <= ' ' && c.takeAny(jsonSpace) {
	}
}

func (c *jsonChecker) word(word string) (found bool) {
	c.rest, found = bytes.CutPrefix(c.rest, []byte(word))
	return found
}

func (c *jsonChecker) take(b byte) bool {
	found := len(c.rest) > 0 && c.rest[0] == b
	if found {
		c.rest = c.rest[1:]
	}
	return found
}

func (c *jsonChecker) takeAny(set string) bool {
	return len(c.rest) > 0 && strings.IndexByte(set, c.rest[0]) >= 0 && c.take(c.rest[0])
}
