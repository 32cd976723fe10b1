package cell

import (
	"go/scanner"
	"go/token"
	"strings"
)

// Unfinished reports whether the cell plainly goes on, as after an open
// bracket or an operator, and how deep its next line is nested.
func (c Cell) Unfinished() (depth int, unfinished bool) {
	source := c.Go
	if added := strings.Count(source, "\n") + 1 - len(c.Lines); added > 0 {
		source = source[:strings.LastIndexByte(source, '\n')]
	}
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(source)), []byte(source), func(_ token.Position, message string) {
		unfinished = unfinished || message == "raw string literal not terminated" || message == "comment not terminated"
	}, 0)
	last := token.SEMICOLON
	for _, tok, _ := s.Scan(); tok != token.EOF; _, tok, _ = s.Scan() {
		switch last = tok; tok {
		case token.LPAREN, token.LBRACK, token.LBRACE:
			depth++
		case token.RPAREN, token.RBRACK, token.RBRACE:
			depth--
		}
	}
	if strings.Contains(source, MainPrologue) {
		depth--
	}
	return max(depth, 0), unfinished || depth > 0 ||
		last != token.SEMICOLON && last != token.ILLEGAL ||
		strings.HasSuffix(strings.TrimSpace(source), MainPrologue) ||
		len(c.Commands) > 0 && strings.HasSuffix(c.Lines[len(c.Lines)-1], `\`)
}
