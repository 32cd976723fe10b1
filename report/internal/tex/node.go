package tex

import (
	"html"
	"strconv"
	"strings"
)

// node is a MathML element, holding either text or other elements.
type node struct {
	name     string
	attrs    [][2]string
	text     string
	children []*node
	overhang float64 // of a slanted letter, in ems
}

func el(name string, children ...*node) *node { return &node{name: name, children: children} }

func leaf(name, text string) *node { return &node{name: name, text: text} }

// operator returns an operator that neither stretches nor brings its own spacing.
func operator(text string) *node {
	return stretchy(text).set("stretchy", "false")
}

func stretchy(text string) *node {
	return leaf("mo", text).set("lspace", "0").set("rspace", "0").set("stretchy", "true")
}

func space(width float64) *node {
	if width < 0 { // MathML Core has no negative widths
		return el("mspace").set("style", "margin-left:"+em(width))
	}
	return el("mspace").set("width", em(width))
}

func em(length float64) string {
	digits := strconv.FormatFloat(length, 'f', 3, 64)
	return strings.TrimSuffix(strings.TrimRight(digits, "0"), ".") + "em"
}

func (n *node) set(key, value string) *node {
	for i := range n.attrs {
		if n.attrs[i][0] == key {
			n.attrs[i][1] = value
			return n
		}
	}
	n.attrs = append(n.attrs, [2]string{key, value})
	return n
}

func (n *node) get(key string) string {
	for _, attr := range n.attrs {
		if attr[0] == key {
			return attr[1]
		}
	}
	return ""
}

func (n *node) write(b *strings.Builder) {
	if n.overhang > 0 {
		n.set("style", "--tex-overhang:"+em(n.overhang))
	}
	b.WriteString("<" + n.name)
	for _, attr := range n.attrs {
		b.WriteString(" " + attr[0] + `="` + html.EscapeString(attr[1]) + `"`)
	}
	b.WriteString(">" + html.EscapeString(n.text))
	for _, child := range n.children {
		child.write(b)
	}
	b.WriteString("</" + n.name + ">")
}

func (n *node) addClass(class string) *node {
	if class == "" {
		return n
	}
	return n.set("class", strings.TrimSpace(n.get("class")+" "+class))
}
