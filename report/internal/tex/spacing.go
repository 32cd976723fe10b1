package tex

// class decides the space between an atom and its neighbours.
type class int

const (
	ordinary class = iota
	largeOp
	binary
	relation
	opening
	closing
	punctuation
	inner
	glue // explicit space, which the rules look through
)

// size is TeX's style, without the cramped variants.
type size int

const (
	displaySize size = iota
	textSize
	scriptSize
)

// limits says where an atom's scripts go.
type limits int

const (
	beside limits = iota
	aboveInDisplay
	above
)

type atom struct {
	node   *node
	class  class
	limits limits
}

// gaps is TeX's table of spaces between classes, in eighteenths of an em.
// Scripts leave out the negative entries.
var gaps = [glue][glue]int{
	ordinary:    {0, 3, -4, -5, 0, 0, 0, -3},
	largeOp:     {3, 3, 0, -5, 0, 0, 0, -3},
	binary:      {-4, -4, 0, 0, -4, 0, 0, -4},
	relation:    {-5, -5, 0, 0, -5, 0, 0, -5},
	opening:     {},
	closing:     {0, 3, -4, -5, 0, 0, 0, -3},
	punctuation: {-3, -3, 0, -3, -3, -3, -3, -3},
	inner:       {-3, 3, -4, -5, -3, 0, -3, -3},
}

// row joins atoms into one element.
func row(atoms []atom, size size) *node {
	nodes := spaced(atoms, size)
	if len(nodes) == 1 {
		return nodes[0]
	}
	return el("mrow", nodes...)
}

// spaced returns the atoms' elements with TeX's spaces between them.
func spaced(atoms []atom, size size) []*node {
	demoteSigns(atoms)
	nodes := make([]*node, 0, len(atoms))
	var left atom
	for _, right := range atoms {
		if left.node != nil && right.class != glue {
			gap := gaps[left.class][right.class]
			if gap < 0 && size < scriptSize {
				gap = -gap
			}
			width := float64(gap) / 18
			switch {
			case gap <= 0:
			case left.node.name == "mo":
				left.node.set("rspace", em(width))
			case right.node.name == "mo":
				right.node.set("lspace", em(width))
			default:
				nodes = append(nodes, space(width))
			}
		}
		nodes = append(nodes, right.node)
		if right.class != glue {
			left = right
		}
	}
	return nodes
}

// demoteSigns makes ordinary each binary operator that lacks an operand.
func demoteSigns(atoms []atom) {
	left := &atom{class: opening}
	for i := range atoms {
		right := &atoms[i]
		switch right.class {
		case glue:
			continue
		case binary:
			if left.class != ordinary && left.class != closing && left.class != inner {
				right.class = ordinary
			}
		case relation, closing, punctuation:
			if left.class == binary {
				left.class = ordinary
			}
		}
		left = right
	}
	if left.class == binary {
		left.class = ordinary
	}
}
