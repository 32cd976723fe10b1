package tex

import "strings"

// accents keep their width, whatever they stand on.
var accents = map[string]string{
	`\hat`: "ˆ", `\check`: "ˇ", `\tilde`: "˜", `\acute`: "´", `\grave`: "`", `\dot`: "˙", `\ddot`: "¨",
	`\dddot`: "˙˙˙", `\breve`: "˘", `\bar`: "¯", `\vec`: "→", `\mathring`: "˚",
}

// wideAccents are drawn by CSS over more than one letter: the font has them only as
// combining marks, which browsers set off centre.
var wideAccents = map[string]string{`\widehat`: "hat", `\widetilde`: "tilde", `\widecheck`: "check"}

type brace struct{ element, glyph string }

var braces = map[string]brace{
	`\overbrace`: {"mover", "⏞"}, `\underbrace`: {"munder", "⏟"},
	`\overbracket`: {"mover", "⎴"}, `\underbracket`: {"munder", "⎵"},
	`\overrightarrow`: {"mover", "→"}, `\overleftarrow`: {"mover", "←"}, `\overleftrightarrow`: {"mover", "↔"},
	`\overparen`: {"mover", "⏜"}, `\underparen`: {"munder", "⏝"},
}

// longArrows grow with their labels.
var longArrows = map[string]string{
	`\xrightarrow`: "→", `\xleftarrow`: "←", `\xleftrightarrow`: "↔", `\xRightarrow`: "⇒", `\xLeftarrow`: "⇐",
	`\xLeftrightarrow`: "⇔", `\xmapsto`: "↦", `\xrightleftharpoons`: "⇌",
}

// stacked reads a command that sets one thing over or under another, if name is one.
func (p *parser) stacked(name string, st style) (atom, bool) {
	if glyph, ok := accents[name]; ok {
		return atom{node: accented(p.argument(st), glyph)}, true
	}
	if shape, ok := wideAccents[name]; ok {
		base := p.argument(st)
		if base.letter() != nil {
			return atom{node: accented(base, accents[`\`+shape])}, true
		}
		return atom{node: el("mrow", base, el("mspace")).addClass("tex-wide tex-" + shape)}, true
	}
	if b, ok := braces[name]; ok {
		return atom{node: el(b.element, p.argument(st), stretchy(b.glyph)), limits: above}, true
	}
	if glyph, ok := longArrows[name]; ok {
		under := p.option(st.script())
		over := p.argument(st.script())
		return attach(atom{stretchy(glyph), relation, above}, padded(under), padded(over), st), true
	}
	element, ok := map[string]string{`\overset`: "mover", `\underset`: "munder"}[name]
	if !ok {
		return atom{}, false
	}
	label := p.argument(st.script())
	base := p.argumentAtom(st)
	return atom{node: el(element, base.node, label), class: base.class}, true
}

func padded(label *node) *node {
	if label == nil {
		return nil
	}
	return el("mrow", space(0.5), label, space(0.5))
}

func accented(base *node, glyph string) *node {
	mark := leaf("mtext", glyph).addClass("tex-accent")
	if glyph == "→" {
		mark.addClass("tex-vec")
	}
	// The top of a tall slanted letter lies right of its middle.
	if letter := base.letter(); letter != nil && letter.name == "mi" && letter.get("mathvariant") == "" &&
		strings.Contains(latinLetters[:26]+"dfβδθξϕψℓ", letter.text) {
		mark.addClass("tex-slanted")
	}
	return el("mover", base, mark).set("accent", "true")
}
