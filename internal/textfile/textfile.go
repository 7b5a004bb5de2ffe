// Package textfile reads text as people save it, and writes it back the same way.
package textfile

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Format is how a file was saved. The zero value is plain UTF-8 with LF line ends.
type Format struct {
	charset encoding.Encoding // nil for UTF-8
	mark    []byte
	lineEnd string
	// Guessed says that the file is not Unicode and does not name its code page.
	// It was read as Windows-1252: its ASCII is right, and the rest may not be.
	Guessed bool
}

var (
	utf16LE = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	utf16BE = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
)

// UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
var marked = []Format{
	{charset: utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), mark: []byte("\xff\xfe\x00\x00")},
	{charset: utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), mark: []byte("\x00\x00\xfe\xff")},
	{charset: utf16LE, mark: []byte("\xff\xfe")},
	{charset: utf16BE, mark: []byte("\xfe\xff")},
	{mark: []byte("\xef\xbb\xbf")},
}

// Decode returns data as UTF-8 with LF line ends and no byte-order mark, and
// how it was saved. Line numbers are kept. The text may share memory with data.
func Decode(data []byte) ([]byte, Format) {
	format := detect(data)
	text := data[len(format.mark):]
	if format.charset != nil {
		// These decoders replace what they cannot read, and do not fail.
		text, _ = format.charset.NewDecoder().Bytes(text)
	}
	if !utf8.Valid(text) {
		text = bytes.ToValidUTF8(text, []byte("\uFFFD"))
	}
	// Tools that add a mark without looking leave two.
	text = bytes.TrimPrefix(text, []byte("\uFEFF"))
	if !bytes.ContainsRune(text, '\r') {
		return text, format
	}
	windows, feeds := bytes.Count(text, []byte("\r\n")), bytes.Count(text, []byte("\n"))
	switch {
	case feeds == 0:
		format.lineEnd = "\r"
		return bytes.ReplaceAll(text, []byte("\r"), []byte("\n")), format
	case 2*windows > feeds:
		format.lineEnd = "\r\n"
	}
	return windowsLineEnd.ReplaceAll(text, []byte("\n")), format
}

// A file that was converted twice has two carriage returns on each line.
var windowsLineEnd = regexp.MustCompile(`\r+\n`)

// Text is [Decode] for callers that will not write the file back.
func Text(data []byte) []byte {
	text, _ := Decode(data)
	return text
}

// Encode undoes [Decode]. A file with mixed line ends gets the commoner kind.
// It fails if text holds a character that the file's code page lacks.
func (f Format) Encode(text []byte) ([]byte, error) {
	if f.lineEnd != "" {
		text = bytes.ReplaceAll(text, []byte("\n"), []byte(f.lineEnd))
	}
	if f.charset != nil {
		var err error
		if text, err = f.charset.NewEncoder().Bytes(text); err != nil {
			return nil, fmt.Errorf("encode as %v: %w", f.charset, err)
		}
	}
	return append(bytes.Clone(f.mark), text...), nil
}

// Read decodes the file at path. It refuses one of more than limit bytes.
func Read(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if err != nil {
		return nil, err
	}
	if int64(len(data)) > limit {
		return nil, fmt.Errorf("%s is larger than the limit of %d bytes", path, limit)
	}
	return Text(data), nil
}

func detect(data []byte) Format {
	for _, format := range marked {
		if bytes.HasPrefix(data, format.mark) {
			return format
		}
	}
	if charset := unmarkedUTF16(data); charset != nil {
		return Format{charset: charset}
	}
	// Python obeys a coding line even where the bytes would pass as UTF-8.
	if charset := declared(data); charset != nil {
		return Format{charset: charset}
	}
	if utf8.Valid(data) || mostlyUTF8(data) {
		return Format{}
	}
	return Format{charset: windows1252{}, Guessed: true}
}

// mostlyUTF8 tells UTF-8 with a few stray bytes from a code page, whose letters seldom pass as UTF-8.
func mostlyUTF8(data []byte) bool {
	balance := 0
	for _, character := range string(data) {
		if character == utf8.RuneError {
			balance--
		} else if character >= utf8.RuneSelf {
			balance++
		}
	}
	return balance >= 0
}

// unmarkedUTF16 relies on source being mostly ASCII, which leaves every other byte zero.
func unmarkedUTF16(data []byte) encoding.Encoding {
	sample := data[:min(len(data), 4096)]
	if bytes.IndexByte(sample, 0) < 0 {
		return nil
	}
	var zeros [2]int
	for at, b := range sample {
		if b == 0 {
			zeros[at%2]++
		}
	}
	switch units := len(sample) / 2; {
	case 4*zeros[1] > units && zeros[1] > 4*zeros[0]:
		return utf16LE
	case 4*zeros[0] > units && zeros[0] > 4*zeros[1]:
		return utf16BE
	}
	return nil
}

var codingLine = regexp.MustCompile(`\A(?:[ \t\f]*(?:#[^\n]*)?\r?\n)??[ \t\f]*#[^\n]*?coding[:=][ \t]*([-\w.]+)`)

var pythonCodecs = map[string]string{
	"latin-1": "latin1", "cp932": "shift_jis", "shift-jis": "shift_jis", "cp936": "gbk",
	"cp949": "euc-kr", "cp950": "big5", "mac-roman": "macintosh", "cp874": "windows-874",
}

// declared returns the legacy encoding that a PEP 263 coding line names, if any.
func declared(data []byte) encoding.Encoding {
	match := codingLine.FindSubmatch(data[:min(len(data), 512)])
	if match == nil {
		return nil
	}
	name := strings.ReplaceAll(strings.ToLower(string(match[1])), "_", "-")
	if alias, ok := pythonCodecs[name]; ok {
		name = alias
	}
	if strings.HasPrefix(name, "utf") || strings.HasSuffix(name, "ascii") {
		return nil
	}
	if charset, err := ianaindex.IANA.Encoding(name); err == nil && charset != nil {
		return charset
	}
	if charset, err := htmlindex.Get(name); err == nil && charset != encoding.Replacement {
		return charset
	}
	return nil
}
