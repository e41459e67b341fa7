package source

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func encode(t *testing.T, e encoding.Encoding, text string) string {
	t.Helper()
	data, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestDecodeGivesTheCleanText(t *testing.T) {
	const clean = "; niño\n(assert (цвет \"红\"))\n"
	windows := strings.ReplaceAll(clean, "\n", "\r\n")
	for name, data := range map[string]string{
		"clean":               clean,
		"marked":              "\ufeff" + clean,
		"CRLF":                windows,
		"CRLF converted anew": strings.ReplaceAll(windows, "\n", "\r\n"),
		"CR":                  strings.ReplaceAll(clean, "\n", "\r"),
		"Ctrl-Z":              windows + "\x1a",
		"Ctrl-Z and padding":  windows + "\x1a\x1a\r\n",
		"UTF-16 LE":           encode(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), windows),
		"UTF-16 BE":           encode(t, unicode.UTF16(unicode.BigEndian, unicode.UseBOM), windows),
		"UTF-16 LE unmarked":  encode(t, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), windows),
		"UTF-16 BE unmarked":  encode(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), windows),
		"UTF-16 and Ctrl-Z":   encode(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), windows) + "\x1a",
		"UTF-32":              encode(t, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), clean),
	} {
		if text, guess, err := Decode([]byte(data), ""); text != clean || guess != "" || err != nil {
			t.Errorf("%s: got %q, %q, %v", name, text, guess, err)
		}
	}
}

func TestDecodeGuessesTheCodePage(t *testing.T) {
	for page, texts := range map[string][]string{
		"windows-1252": {
			"¿Tiene fiebre el niño? Sí", "Não há solução", "Größe über", "café", "è già così", "“quoted”", "déjà créée, très sûr", "OPCIÓN", "a\u00a0b", "5 €", "à la",
		},
		"windows-1251": {"Введите ваш возраст", "да", "ПРАВИЛО ОДИН", "Чи є у вас температура? Ні"},
		"cp866":        {"Введите ваш возраст", "да нет", "Двигатель работает нормально"},
		"koi8-r":       {"Двигатель работает нормально"},
		"windows-1250": {"Czy masz gorączkę? Podaj wartość", "Zadejte číslo, děkuji, přesně"},
		"windows-1253": {"Δώσε την τιμή του αισθητήρα"},
		"windows-1254": {"Yaşınızı giriniz, teşekkürler"},
		"cp850":        {"Elija una opción, el niño está aquí"},
		"gbk":          {"请输入你的选择", "该动物是哺乳动物"},
	} {
		e, err := encodingNamed(page)
		if err != nil {
			t.Fatal(err)
		}
		for _, text := range texts {
			text = `(printout t "` + text + `" crlf)`
			if got, guess, err := Decode([]byte(encode(t, e, text)), ""); got != text || guess != page || err != nil {
				t.Errorf("%s in %s: got %s as %s, %v", text, page, got, guess, err)
			}
		}
	}
}

func TestDecodeKeepsUTF8WithOneBadByte(t *testing.T) {
	if text, guess, _ := Decode([]byte("привет \xe9"), ""); text != "привет \ufffd" || !strings.HasPrefix(guess, "utf-8") {
		t.Errorf("got %q as %q", text, guess)
	}
}

func TestDecodeWithANamedEncoding(t *testing.T) {
	for name, want := range map[string]string{
		"1251": "cafй", "cp1251": "cafй", "Windows-1251": "cafй", "866": "cafщ", "IBM866": "cafщ", "latin-1": "café", "cp437": "cafΘ", "utf8": "caf\ufffd",
	} {
		if text, guess, err := Decode([]byte("caf\xe9"), name); text != want || guess != "" || err != nil {
			t.Errorf("%s: got %q, %q, %v", name, text, guess, err)
		}
	}
	if err := CheckEncoding("klingon"); err == nil {
		t.Error("an unknown encoding was accepted")
	}
}

func TestDecodeRefusesBinaryFiles(t *testing.T) {
	if _, _, err := Decode([]byte("\x7fELF\x02\x01\x01\x00\x00\x00\x00\x00\x00\x00\x00\x00\x03\x00>"), ""); err == nil {
		t.Error("an executable was accepted")
	}
}
