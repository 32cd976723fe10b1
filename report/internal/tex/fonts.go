package tex

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// font is a mathematical alphabet. MathML Core selects one by code point, not by attribute.
type font int

const (
	natural font = iota // italic letters, upright digits and Greek capitals
	upright
	italic
	bold
	boldItalic
	calligraphic
	fraktur
	blackboard
	sans
	mono
)

var (
	fontCommands = map[string]font{
		`\mathnormal`: natural, `\mathrm`: upright, `\mathup`: upright, `\mathit`: italic, `\mathbf`: bold, `\bold`: bold,
		`\boldsymbol`: boldItalic, `\bm`: boldItalic, `\pmb`: boldItalic, `\mathcal`: calligraphic, `\mathscr`: calligraphic,
		`\mathfrak`: fraktur, `\mathbb`: blackboard, `\Bbb`: blackboard, `\mathbbm`: blackboard, `\mathds`: blackboard,
		`\mathsf`: sans, `\mathtt`: mono,
	}
	fontSwitches = map[string]font{`\rm`: upright, `\it`: italic, `\bf`: bold, `\cal`: calligraphic, `\sf`: sans, `\tt`: mono}
	textCommands = map[string]font{
		`\text`: upright, `\textrm`: upright, `\textup`: upright, `\textnormal`: upright, `\mbox`: upright, `\hbox`: upright,
		`\textit`: italic, `\emph`: italic, `\textbf`: bold, `\textsf`: sans, `\texttt`: mono,
	}
)

// alphabets give the code points of A, 0 and Alpha in each font; zero where it has none.
var alphabets = map[font]struct{ latin, digits, greek rune }{
	italic:       {0x1D434, 0, 0x1D6E2},
	bold:         {0x1D400, 0x1D7CE, 0x1D6A8},
	boldItalic:   {0x1D468, 0x1D7CE, 0x1D71C},
	calligraphic: {0x1D49C, 0, 0},
	fraktur:      {0x1D504, 0, 0},
	blackboard:   {0x1D538, 0x1D7D8, 0},
	sans:         {0x1D5A0, 0x1D7E2, 0},
	mono:         {0x1D670, 0x1D7F6, 0},
}

// relocated are the letters that Unicode had before it had whole alphabets.
var relocated = map[rune]rune{
	0x1D455: 'ℎ', 0x1D49D: 'ℬ', 0x1D4A0: 'ℰ', 0x1D4A1: 'ℱ', 0x1D4A3: 'ℋ', 0x1D4A4: 'ℐ', 0x1D4A7: 'ℒ', 0x1D4A8: 'ℳ',
	0x1D4AD: 'ℛ', 0x1D506: 'ℭ', 0x1D50B: 'ℌ', 0x1D50C: 'ℑ', 0x1D515: 'ℜ', 0x1D51D: 'ℨ', 0x1D53A: 'ℂ', 0x1D53F: 'ℍ',
	0x1D545: 'ℕ', 0x1D547: 'ℙ', 0x1D548: 'ℚ', 0x1D549: 'ℝ', 0x1D551: 'ℤ',
}

// The letters in the order of Unicode's mathematical alphabets.
const (
	latinLetters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
	greekLetters = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡϴΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂ϵϑϰϕϱϖ"
)

// overhangs are the italic corrections, in ems, which Chromium does not read from the font.
var overhangs = map[string]float64{"BESjβγζνξπστ": 0.05, "CHIKXZ": 0.07, "JMNUf": 0.1, "FPTW": 0.13, "VY": 0.2}

func (f font) apply(text string) string {
	alphabet := alphabets[f]
	return strings.Map(func(r rune) rune {
		if f == calligraphic && unicode.IsLower(r) { // the font has none
			return r
		}
		if i := strings.IndexRune(latinLetters, r); i >= 0 && alphabet.latin != 0 {
			r = alphabet.latin + rune(i)
		} else if i := strings.IndexRune(greekLetters, r); i >= 0 && alphabet.greek != 0 {
			r = alphabet.greek + rune(utf8.RuneCountInString(greekLetters[:i]))
		} else if '0' <= r && r <= '9' && alphabet.digits != 0 {
			r += alphabet.digits - '0'
		}
		if moved, ok := relocated[r]; ok {
			return moved
		}
		return r
	}, text)
}

// identifier returns letters in the font. Browsers slant a lone plain letter unless told not to.
func (f font) identifier(text string) *node {
	n := leaf("mi", f.apply(text))
	r, width := utf8.DecodeRuneInString(n.text)
	isGreekCapital := 'Α' <= r && r <= 'Ω' || r == '∇'
	if width == len(n.text) && (f == upright || isGreekCapital) {
		n.set("mathvariant", "normal")
	}
	if f == natural || f == italic || f == boldItalic || f == calligraphic {
		for letters, overhang := range overhangs {
			if strings.Contains(letters, text) {
				n.overhang = overhang
			}
		}
	}
	return n
}

// words returns running text in the font.
func (f font) words(text string) *node {
	n := leaf("mtext", text)
	if class, ok := map[font]string{italic: "tex-it", bold: "tex-bf", sans: "tex-sf", mono: "tex-tt"}[f]; ok {
		n.set("class", class)
	}
	return n
}
