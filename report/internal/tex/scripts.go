package tex

import (
	"strings"
	"unicode/utf8"
)

// scripted reads an atom with its subscript, superscript and primes.
func (p *parser) scripted(st style) atom {
	base := atom{node: el("mrow")}
	if token := p.peek(); token != "^" && token != "_" && token != "'" {
		base = p.atom(st, true)
	}
	var sub, sup *node
	primes := 0
	for {
		switch token := p.peek(); {
		case token == `\limits`:
			base.limits = above
		case token == `\nolimits`:
			base.limits = beside
		case token == "'" && sup == nil:
			primes++
		case token == "^" && sup == nil:
			p.next()
			sup = p.argument(st.script())
			continue
		case token == "_" && sub == nil:
			p.next()
			sub = p.argument(st.script())
			continue
		case token == "^" || token == "'":
			p.fail("double superscript")
		case token == "_":
			p.fail("double subscript")
		default:
			return attach(base, sub, primed(primes, sup), st)
		}
		p.next()
	}
}

func prime(count int) *node {
	marks := strings.Repeat("′", count)
	if count <= 3 {
		marks = string([]rune("′″‴")[count-1])
	}
	return el("mrow", operator(marks).addClass("tex-prime"))
}

func primed(primes int, sup *node) *node {
	if primes == 0 {
		return sup
	}
	marks := prime(primes)
	if sup == nil {
		return marks
	}
	return el("mrow", marks, sup)
}

func attach(base atom, sub, sup *node, st style) atom {
	names := [3]string{"msub", "msup", "msubsup"}
	if base.limits == above || base.limits == aboveInDisplay && st.size == displaySize {
		names = [3]string{"munder", "mover", "munderover"}
	} else {
		base.node, sup = fitScripts(base.node, sub, sup)
	}
	switch {
	case sub != nil && sup != nil:
		base.node = el(names[2], base.node, sub, sup)
	case sup != nil:
		base.node = el(names[1], base.node, sup)
	case sub != nil:
		base.node = el(names[0], base.node, sub)
	}
	return base
}

// fitScripts sets scripts on a character as TeX does: at one height whatever the
// character, with the subscript tucked under its overhang. Browsers go by its ink.
func fitScripts(base, sub, sup *node) (newBase, newSup *node) {
	if sub == nil && sup == nil {
		return base, nil
	}
	if letter := base.letter(); letter != nil && sub != nil && letter.overhang > 0 {
		if sup != nil {
			sup = el("mrow", space(letter.overhang/scriptScale), sup)
		}
		if base == letter {
			letter.overhang = 0
		}
	}
	const descending = "fgjpqyQβγζημξρςφϕχψ)]}⟩⌋⌉|‖"
	if base.letter() != nil && (base.name == "mover" || strings.Contains(descending, base.text)) {
		base = el("mpadded", base).set("height", "0.62em").set("depth", "0")
	}
	return base, sup
}

// scriptScale is the size of scripts relative to their base.
const scriptScale = 0.7

// letter returns the element of the one character that n shows, accents aside, or nil.
func (n *node) letter() *node {
	if n.name == "mover" && n.get("accent") != "" {
		return n.children[0].letter()
	}
	if utf8.RuneCountInString(n.text) != 1 || n.get("largeop") != "" {
		return nil
	}
	return n
}
