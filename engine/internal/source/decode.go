package source

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\ufeff"

// marks lists the byte order marks, each before any that is a prefix of it.
var marks = []struct {
	bytes    string
	encoding encoding.Encoding
}{
	{byteOrderMark, unicode.UTF8},
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"\xfe\xff", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
}

// tidy makes all line ends "\n". Byte order marks end up inside files that were joined.
var tidy = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", byteOrderMark, "")

// Decode returns the content of a file as the Text of a File. A byte order mark
// settles the encoding; otherwise it is the named one or, if name is "", the
// likeliest. If that is a legacy code page, guess is its name.
func Decode(data []byte, name string) (text, guess string, err error) {
	var chosen encoding.Encoding
	if name != "" {
		if chosen, err = encodingNamed(name); err != nil {
			return "", "", err
		}
	}
	for _, mark := range marks {
		if bytes.HasPrefix(data, []byte(mark.bytes)) {
			chosen = mark.encoding
			break
		}
	}
	if chosen == nil {
		chosen = unmarkedUTF16(data)
	}
	if chosen == nil && !utf8.Valid(data) {
		chosen, guess = guessEncoding(data)
	}
	if chosen != nil {
		// A Ctrl-Z that was appended to UTF-16 is half a character.
		if len(data)%2 == 1 {
			data = bytes.TrimSuffix(data, []byte{0x1a})
		}
		if data, err = chosen.NewDecoder().Bytes(data); err != nil {
			return "", "", err
		}
	}
	if text = string(data); strings.Contains(text, "\r") || strings.Contains(text, byteOrderMark) {
		text = tidy.Replace(text)
	}
	if end := strings.LastIndexByte(text, 0x1a); end >= 0 && strings.Trim(text[end:], "\x1a\x00\n \t") == "" {
		text = text[:end]
	}
	text = strings.TrimRight(text, "\x1a\x00")
	if before, _, found := strings.Cut(text, "\x00"); found {
		return "", "", fmt.Errorf("line %d holds a NUL byte, so this is damaged or not a text file", 1+strings.Count(before, "\n"))
	}
	return text, guess, nil
}

// CheckEncoding returns an error unless name is "" or an encoding that Decode knows.
func CheckEncoding(name string) error {
	_, _, err := Decode(nil, name)
	return err
}

func encodingNamed(name string) (encoding.Encoding, error) {
	short := strings.TrimPrefix(strings.TrimPrefix(strings.ToLower(name), "cp"), "-")
	for _, spelling := range []string{name, "cp" + short, "windows-" + short, strings.ReplaceAll(name, "-", ""), strings.Replace(short, "utf", "utf-", 1)} {
		if e, err := htmlindex.Get(spelling); err == nil && e != encoding.Replacement {
			return e, nil
		}
		if e, err := ianaindex.IANA.Encoding(spelling); err == nil && e != nil {
			return e, nil
		}
	}
	return nil, fmt.Errorf("unknown encoding %q; --encoding takes names such as utf-8, utf-16, windows-1252, windows-1251 and cp866", name)
}

// unmarkedUTF16 recognises UTF-16 by the zero bytes of its ASCII characters, or returns nil.
func unmarkedUTF16(data []byte) encoding.Encoding {
	var zeros [2]int
	sample := data[:min(len(data), 4096)]
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch least := len(sample) / 16; {
	case zeros[1] > least && zeros[1] > 8*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zeros[0] > least && zeros[0] > 8*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}
