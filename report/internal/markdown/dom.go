package markdown

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

var escapeHTML = html.EscapeString

// finish takes HTML with marks for its formulas to what the page shows.
func (p *Page) finish(markup string, cell Cell, show func(formula) string, formulas []formula) string {
	root, err := parseHTML(markup)
	if err == nil {
		p.resolve(root, cell, formulas)
		if !p.Trust {
			warnOfScripts(markup, cell)
			root, err = parseHTML(sanitize(renderHTML(root)))
		}
	}
	if err != nil {
		cell.Warn("HTML is shown as source: " + err.Error())
		return "<pre>" + escapeHTML(restore(markup, formulas)) + "</pre>"
	}
	for _, n := range slices.Collect(root.Descendants()) {
		switch {
		case n.Type == html.TextNode && strings.Contains(n.Data, markStart):
			setMath(n, show, formulas)
		case n.DataAtom == atom.Code && n.Parent.DataAtom == atom.Pre:
			setCode(n, show, formulas)
		case n.DataAtom == atom.Table:
			scroller := element(atom.Div, "class", "scroll")
			replace(n, scroller)
			scroller.AppendChild(n)
		case headingLevel(n) > 0 && show != nil:
			p.anchorHeading(n, show, formulas)
		}
	}
	return renderHTML(root)
}

func parseHTML(markup string) (*html.Node, error) {
	root := element(atom.Div)
	// Nothing could close this element, so it would swallow the rest of the page.
	nodes, err := html.ParseFragment(strings.NewReader(plaintextTag.ReplaceAllString(markup, "<pre")), root)
	for _, n := range nodes {
		root.AppendChild(n)
	}
	return root, err
}

func renderHTML(root *html.Node) string {
	var out strings.Builder
	for n := range root.ChildNodes() {
		_ = html.Render(&out, n) // fails only on trees that no parser makes
	}
	return out.String()
}

// resolve points images and links at what the page has.
func (p *Page) resolve(root *html.Node, cell Cell, formulas []formula) {
	for _, n := range slices.Collect(root.Descendants()) {
		for i := range n.Attr {
			n.Attr[i].Val = restore(n.Attr[i].Val, formulas)
		}
		switch {
		case n.DataAtom == atom.Svg && !p.Trust && n.Parent.Namespace == "":
			replace(n, element(atom.Img, "src", DataURL(svgType, []byte(cleanSVG(n))), "alt", attr(n, "aria-label")))
		case n.DataAtom == atom.Img:
			resolveImage(n, cell)
		case n.DataAtom == atom.A && n.Namespace == "" && attr(n, "href") != "":
			setAttr(n, "href", cell.Link(attr(n, "href")))
		}
	}
}

func resolveImage(n *html.Node, cell Cell) {
	source := attr(n, "src")
	if address := cell.Image(source); address != "" {
		setAttr(n, "src", address)
		return
	}
	link := element(atom.A)
	if isRemote(source) {
		setAttr(link, "href", source)
	}
	link.AppendChild(&html.Node{Type: html.TextNode, Data: imageText(attr(n, "alt"), source)})
	if n.Parent.DataAtom == atom.A {
		link.DataAtom, link.Data, link.Attr = atom.Span, "span", nil
	}
	replace(n, link)
}

func imageText(alt, source string) string {
	if alt == "" {
		alt = excerpt(source)
	}
	return "[image: " + alt + "]"
}

func setMath(n *html.Node, show func(formula) string, formulas []formula) {
	for outer := range n.Ancestors() {
		switch outer.DataAtom {
		case atom.Code, atom.Pre, atom.Kbd, atom.Script, atom.Style, atom.Textarea, atom.Svg:
			n.Data = restore(n.Data, formulas)
			return
		}
	}
	n.Type = html.RawNode
	joined := punctuated.ReplaceAllString(escapeHTML(n.Data), `<span class="unbroken">$0</span>`)
	n.Data = replaceMarks(joined, formulas, unchanged, func(i int) string { return show(formulas[i]) })
}

// punctuated matches a formula with the punctuation that touches it, from which browsers would part it.
var punctuated = regexp.MustCompile(`\(?` + markStart + `\d+` + markEnd + `(?:[.,;:!?)]+|-)|\(` + markStart + `\d+` + markEnd)

// setCode highlights a block of code, or typesets it if it is math.
func setCode(n *html.Node, show func(formula) string, formulas []formula) {
	language, ok := strings.CutPrefix(attr(n, "class"), "language-")
	if !ok || n.FirstChild == nil || n.FirstChild != n.LastChild || n.FirstChild.Type != html.TextNode {
		return
	}
	code := restore(n.FirstChild.Data, formulas)
	if language == "math" && show != nil && n.Parent.Parent != nil {
		code = strings.TrimSpace(code)
		replace(n.Parent, &html.Node{Type: html.RawNode, Data: show(formula{code, code, true})})
		return
	}
	n.FirstChild.Type, n.FirstChild.Data = html.RawNode, strings.Join(Highlight(code, language), "\n")
}

func element(name atom.Atom, attrs ...string) *html.Node {
	n := &html.Node{Type: html.ElementNode, DataAtom: name, Data: name.String()}
	for pair := range slices.Chunk(attrs, 2) {
		n.Attr = append(n.Attr, html.Attribute{Key: pair[0], Val: pair[1]})
	}
	return n
}

func replace(old, with *html.Node) {
	old.Parent.InsertBefore(with, old)
	old.Parent.RemoveChild(old)
}

func attr(n *html.Node, key string) string {
	if i := slices.IndexFunc(n.Attr, func(a html.Attribute) bool { return a.Key == key }); i >= 0 {
		return n.Attr[i].Val
	}
	return ""
}

// setAttr sets an attribute, or removes it if the value is empty.
func setAttr(n *html.Node, key, value string) {
	n.Attr = slices.DeleteFunc(n.Attr, func(a html.Attribute) bool { return a.Key == key })
	if value != "" {
		n.Attr = append(n.Attr, html.Attribute{Key: key, Val: value})
	}
}

func textOf(n *html.Node) string {
	var text strings.Builder
	for d := range n.Descendants() {
		if d.Type == html.TextNode && d.Parent.DataAtom != atom.Script && d.Parent.DataAtom != atom.Style {
			text.WriteString(d.Data)
		}
	}
	return strings.Join(strings.Fields(text.String()), " ")
}
