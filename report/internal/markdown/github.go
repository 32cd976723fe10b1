package markdown

import (
	"cmp"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"
)

// GitHub returns Markdown as close to the source as it can be while it reads well on GitHub,
// leaves the blocks after it alone and, unless trusted, is harmless.
func (p *Page) GitHub(source string, cell Cell) string {
	lifted, formulas := liftMath(source)
	r := rewriter{Page: p, cell: cell, source: lifted, formulas: formulas,
		places: make([]place, len(formulas)), images: map[string]bool{}}
	_ = ast.Walk(parse([]byte(lifted)), r.visit)
	for i, f := range formulas {
		if r.places[i] != inCode {
			formulas[i].tex = p.typesetter.Expand(f.tex)
		}
	}
	out := strings.Trim(writeMath(r.edited(), formulas, r.places), "\n")
	for _, candidate := range []string{out, out + "\n" + r.lastFence} {
		if p.isContained(candidate) {
			return strings.TrimRight(candidate, " \n")
		}
	}
	return htmlBlock(p.finish(toHTML(lifted), cell, func(f formula) string { return escapeHTML(f.source) }, formulas))
}

// GitHubFragment returns the HTML of an output as one block of Markdown, or "" if it shows nothing.
func (p *Page) GitHubFragment(markup string, cell Cell) string {
	return htmlBlock(p.Fragment(markup, cell))
}

// htmlBlock avoids blank lines, after which Markdown would resume.
func htmlBlock(markup string) string {
	if markup = strings.TrimSpace(markup); markup == "" {
		return ""
	}
	var out strings.Builder
	for line := range strings.Lines(markup) {
		if strings.TrimSpace(line) == "" {
			line = strings.TrimSuffix(line, "\n") + "&#10;"
		}
		out.WriteString(line)
	}
	return "<div>\n" + out.String() + "\n</div>"
}

type edit struct {
	start, end int
	text       string
}

// rewriter collects the changes that one cell's Markdown needs.
type rewriter struct {
	*Page
	cell      Cell
	source    string // with its math lifted
	formulas  []formula
	places    []place // of each formula
	edits     []edit
	lastFence string
	images    map[string]bool // addresses that images take from definitions
	defined   []*ast.LinkReferenceDefinition
}

func (r *rewriter) visit(node ast.Node, entering bool) (ast.WalkStatus, error) {
	if !entering {
		return ast.WalkContinue, nil
	}
	switch n := node.(type) {
	case *ast.Text:
		r.place(r.source[n.Segment.Start:n.Segment.Stop], placeOf(n))
	case *ast.Heading:
		if n.Lines().Len() > 0 && isATX(r.source, n) {
			start, _ := lineAround(r.source, n.Lines())
			start += strings.IndexByte(r.source[start:], '#')
			r.edits = append(r.edits, edit{start, start, strings.Repeat("#", min(r.Demote, len(headingElements)-n.Level))})
		}
	case *ast.FencedCodeBlock:
		if m := fenceLine.FindStringSubmatch(r.source[max(n.Pos(), 0):lineEnd(r.source, max(n.Pos(), 0))]); m != nil {
			r.lastFence = m[1]
		}
	case *ast.HTMLBlock:
		lines := n.Lines().Sliced(0, n.Lines().Len())
		if n.HasClosure() {
			lines = append(slices.Clone(lines), n.ClosureLine)
		}
		r.rewriteHTML(lines)
	case *ast.RawHTML:
		r.rewriteHTML(n.Segments.Sliced(0, n.Segments.Len()))
	case *ast.Link:
		r.redirect(n, n.Destination, n.Reference != nil)
	case *ast.Image:
		if n.Reference != nil {
			r.images[string(n.Destination)] = true
		}
		r.redirect(n, n.Destination, n.Reference != nil)
	case *ast.LinkReferenceDefinition:
		r.defined = append(r.defined, n)
	}
	return ast.WalkContinue, nil
}

func (r *rewriter) place(lifted string, where place) {
	replaceMarks(lifted, r.formulas, unchanged, func(i int) string {
		r.places[i] = where
		return ""
	})
}

func (r *rewriter) edited() string {
	for _, n := range r.defined {
		r.redefine(n)
	}
	slices.SortStableFunc(r.edits, func(a, b edit) int { return cmp.Compare(a.start, b.start) })
	var out strings.Builder
	done := 0
	for _, e := range r.edits {
		if e.start >= done {
			out.WriteString(r.source[done:e.start] + e.text)
			done = e.end
		}
	}
	return out.String() + r.source[done:]
}

// isContained checks the outcome of the rewriting by parsing it as a reader's program would.
func (p *Page) isContained(markdown string) bool {
	const sentinel = "\n\n# end"
	source := []byte(markdown + sentinel)
	root := parse(source)
	ok := root.LastChild() != nil && root.LastChild().Kind() == ast.KindHeading
	if p.Trust {
		return ok
	}
	isClean := func(markup []byte) bool { return string(markup) == sanitize(string(markup)) }
	_ = ast.Walk(root, func(node ast.Node, _ bool) (ast.WalkStatus, error) {
		switch n := node.(type) {
		case *ast.HTMLBlock:
			ok = ok && !n.HasClosure() && isClean(n.Lines().Value(source))
		case *ast.RawHTML:
			ok = ok && isClean(n.Segments.Value(source))
		case *ast.Link:
			ok = ok && isHarmless(decodeAddress(n.Destination))
		case *ast.Image:
			ok = ok && isHarmless(decodeAddress(n.Destination))
		case *ast.LinkReferenceDefinition:
			ok = ok && isHarmless(decodeAddress(n.Destination))
		case *ast.AutoLink:
			ok = ok && (n.AutoLinkType == ast.AutoLinkEmail || isHarmless(string(n.URL(source))))
		}
		return ast.WalkContinue, nil
	})
	return ok
}
