package source

// A legacy code page is guessed by decoding the lines that are not ASCII with each
// candidate, and scoring how much the result looks like prose. Common letters of
// one language gain points. Points are lost for what a wrong code page
// produces: control and box-drawing characters, words that mix alphabets, capitals
// inside words, and long runs of accented Latin letters.

import (
	"bytes"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/simplifiedchinese"
	textunicode "golang.org/x/text/encoding/unicode"
)

const (
	western = "áéíóúñü áéíóúãõçâêôà éèêàçùâîôûëïœ àèéìòù äöüß åäö åøæ"
	russian = "оеаинтсрвлкмдпуяыь"
)

// codePages are the candidates. The earlier wins a tie.
var codePages = []struct {
	name     string
	encoding encoding.Encoding
	common   string // the frequent letters of each language, in lower case, with spaces between languages
}{
	{"windows-1252", charmap.Windows1252, western},
	{"windows-1251", charmap.Windows1251, russian},
	{"cp866", charmap.CodePage866, russian},
	{"windows-1250", charmap.Windows1250, "ąćęłńóśźż áéíýčěřšůúž áéíóúöüőű ăâîşţ čćđšž"},
	{"windows-1253", charmap.Windows1253, "αοιετσνηυρπκμλςάέίόή"},
	{"windows-1254", charmap.Windows1254, "çğıöşü"},
	{"koi8-r", charmap.KOI8R, russian},
	{"cp850", charmap.CodePage850, western},
	{"macintosh", charmap.Macintosh, western},
	{"gbk", simplifiedchinese.GBK, "的一是不了在人有我他这中大来上个为以要到请输入否你您规则事实数据结果问题选择动物"},
}

// sampleSize bounds the text that a guess looks at.
const sampleSize = 8 << 10

// guessEncoding returns the likeliest encoding of data, which is not valid UTF-8.
func guessEncoding(data []byte) (best encoding.Encoding, name string) {
	var sample []byte
	for line := range bytes.Lines(data) {
		if i := bytes.IndexFunc(line, func(r rune) bool { return r >= utf8.RuneSelf }); i >= 0 && len(sample) < sampleSize {
			sample = append(sample, line[max(0, i-1):min(len(line), i+sampleSize)]...)
		}
	}
	if mostlyUTF8(sample) {
		return textunicode.UTF8, "utf-8 with some damaged characters"
	}
	most := math.MinInt
	for _, page := range codePages {
		text, err := page.encoding.NewDecoder().Bytes(sample)
		for common := range strings.FieldsSeq(page.common) {
			if score := plausibility(string(text), common); err == nil && score > most {
				best, name, most = page.encoding, page.name, score
			}
		}
	}
	return best, name
}

func mostlyUTF8(sample []byte) bool {
	sound, damaged := 0, 0
	for _, r := range string(sample) {
		if r == utf8.RuneError {
			damaged++
		} else if r >= utf8.RuneSelf {
			sound++
		}
	}
	return sound > 2*damaged
}

func plausibility(text, common string) int {
	score, run, previous := 0, 0, ' '
	for _, r := range text {
		if run++; r < utf8.RuneSelf {
			run = 0
		} else {
			score += characterScore(r, common)
		}
		if unicode.IsLetter(r) && unicode.IsLetter(previous) && max(r, previous) >= utf8.RuneSelf {
			latin := unicode.Is(unicode.Latin, r)
			if latin != unicode.Is(unicode.Latin, previous) || latin && run > 2 {
				score -= 4
			}
			if unicode.IsUpper(r) && unicode.IsLower(previous) {
				score -= 4
			} else if latin && unicode.IsUpper(r) && previous <= 'Z' {
				score++ // in a word of capitals, a capital is as good as a small letter
			}
		}
		previous = r
	}
	return score
}

func characterScore(r rune, common string) int {
	switch {
	case unicode.Is(unicode.Han, r) && strings.ContainsRune(common, r):
		return 12
	case unicode.Is(unicode.Han, r):
		return 3 // it stands for two bytes
	case strings.ContainsRune(common, r), strings.ContainsRune("¿¡“”‘’«»–—…°º€\u00a0，。：？！", r):
		return 3
	case strings.ContainsRune(common, unicode.ToLower(r)):
		return 2
	case unicode.IsLetter(r):
		return 0
	case r == utf8.RuneError || unicode.IsControl(r):
		return -10
	default:
		return -3
	}
}
