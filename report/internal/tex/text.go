package tex

import "strings"

// textSymbols are the commands that mean something else in text, or only there.
var textSymbols = map[string]string{
	`\ `: " ", `\\`: " ", "~": " ", `\textbackslash`: `\`, `\textendash`: "–", `\textemdash`: "—", `\textdegree`: "°",
	`\textmu`: "µ", `\textasciitilde`: "~", `\textless`: "<", `\textgreater`: ">", `\dots`: "…", "'": "’", "`": "‘",
}

var ligatures = strings.NewReplacer("---", "—", "--", "–", "‘‘", "“", "’’", "”", " ", "\u00a0")

// text reads an argument as words, which may hold math between dollars.
func (p *parser) text(st style) *node {
	defer p.descend()()
	p.push(braced(p.rawArgument()))
	p.expect("{")
	var parts []atom
	var words strings.Builder
	color := ""
	flush := func() {
		if words.Len() > 0 {
			parts = append(parts, colored(atom{node: st.font.words(ligatures.Replace(words.String()))}, color))
			words.Reset()
		}
	}
	add := func(n *node) {
		flush()
		parts = append(parts, colored(atom{node: n}, color))
	}
	for {
		token := p.peekRaw()
		if text, ok := textSymbols[token]; ok {
			p.nextRaw()
			words.WriteString(text)
			continue
		}
		switch {
		case p.expand():
		case token == "}" || token == endOfInput:
			p.expect("}")
			flush()
			return row(parts, st.size)
		case token == "{":
			add(p.text(st))
		case token == "$" || token == `\(`:
			add(p.mathInText(max(st.size, textSize)))
		case token == `\color`:
			flush()
			p.nextRaw()
			color = p.color()
		case fontSwitches[token] != natural:
			flush()
			st.font = fontSwitches[p.nextRaw()]
		case isCommand(token):
			add(p.atom(st, false).node)
		default:
			words.WriteString(p.nextRaw())
		}
	}
}

func (p *parser) mathInText(size size) *node {
	end := "$"
	if p.nextRaw() != end {
		end = `\)`
	}
	n := row(p.list(style{size: size}), size)
	p.expect(end)
	return n
}
