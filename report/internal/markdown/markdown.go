// Package markdown converts the Markdown and HTML of notebook cells for a page, in HTML or
// in GitHub's Markdown.
//
// Math is lifted out before Markdown is parsed, and put back afterwards: no rule of
// Markdown can then change a formula, and no formula can break a table or start a list.
package markdown

import (
	"bytes"
	"fmt"
	"strings"
	"sync"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/renderer/html"
	"github.com/yuin/goldmark/text"

	"github.com/rederive/rederive/report/internal/tex"
)

var commonMark = sync.OnceValue(func() goldmark.Markdown {
	return goldmark.New(
		goldmark.WithExtensions(extension.Linkify, extension.Strikethrough, extension.TaskList,
			extension.NewTable(extension.WithTableCellAlignMethod(extension.TableCellAlignAttribute))),
		goldmark.WithRendererOptions(html.WithUnsafe())) // sanitized later, unless trusted
})

func parse(source []byte) ast.Node { return commonMark().Parser().Parse(text.NewReader(source)) }

// Cell connects a piece of Markdown with the page around it.
type Cell interface {
	// Image returns the address under which the page can show an image, or "" if it cannot.
	Image(address string) string
	// Link returns the address to which a link should lead, or "" to leave only its text.
	// An address that either method changes must be escaped.
	Link(address string) string
	// Warn reports something that could not be shown as it was meant.
	Warn(message string)
}

// Page converts the cells of one page. They share TeX macros, and their anchors are distinct.
type Page struct {
	// Trust keeps scripts, style sheets and frames.
	Trust bool
	// Demote moves headings down by so many levels.
	Demote int
	// Headings lists those converted to HTML so far.
	Headings []Heading
	// HasMath reports whether a formula has been typeset.
	HasMath bool

	typesetter tex.Typesetter
	anchors    map[string]int
}

// HTML converts Markdown to well-formed HTML.
func (p *Page) HTML(source string, cell Cell) string {
	lifted, formulas := liftMath(source)
	return p.finish(toHTML(lifted), cell, func(f formula) string { return p.typeset(f, cell) }, formulas)
}

// Inline converts one line of Markdown, such as a title, to HTML that has no blocks.
func (p *Page) Inline(source string, cell Cell) string {
	lifted, formulas := liftMath(source)
	heading := strings.TrimSpace(toHTML("# " + strings.ReplaceAll(lifted, "\n", " ")))
	content := strings.TrimSuffix(strings.TrimPrefix(heading, "<h1>"), "</h1>")
	return p.finish(content, cell, func(f formula) string { return p.typeset(f, cell) }, formulas)
}

// Fragment makes the HTML of an output well-formed and, unless trusted, harmless.
func (p *Page) Fragment(markup string, cell Cell) string { return p.finish(markup, cell, nil, nil) }

func toHTML(lifted string) string {
	var out bytes.Buffer
	_ = commonMark().Convert([]byte(lifted), &out) // only the writer could fail
	return out.String()
}

func (p *Page) typeset(f formula, cell Cell) string {
	typeset := p.typesetter.Inline
	if f.display {
		typeset = p.typesetter.Display
	}
	markup, err := typeset(f.tex)
	if err != nil {
		cell.Warn(fmt.Sprintf("TeX is shown as source: %v, in %s", err, excerpt(f.source)))
		return `<code class="tex-error" title="` + escapeHTML(err.Error()) + `">` + escapeHTML(f.source) + "</code>"
	}
	p.HasMath = true
	return markup
}

func excerpt(source string) string {
	const longest = 60
	short := strings.Join(strings.Fields(source), " ")
	if cut := fmt.Sprintf("%.*s", longest, short); cut != short {
		return cut + "…"
	}
	return short
}
