package sparse

// Classes is the partition of a graph into sets of states that reach each other.
// Transitions between classes lead only from a lower number to a higher one.
type Classes struct {
	Of     []int32 // the class of each state
	Closed []bool  // for each class, whether no transition leaves it
}

// Classes classifies the states by Tarjan's algorithm.
func (g *Graph) Classes() Classes {
	type frame struct{ state, edge, entered int32 }
	var (
		n       = g.States()
		class   = make([]int32, n) // counts from 1 in order of completion
		low     = make([]int32, n)
		path    []frame // explicit, as a path may be millions of states long
		open    []int32
		clock   int32
		classes int32
	)
	enter := func(i int32) {
		clock++
		low[i] = clock
		path, open = append(path, frame{i, 0, clock}), append(open, i)
	}
	for root := range int32(n) {
		if low[root] == 0 {
			enter(root)
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			i := top.state
			if to, _ := g.Row(int(i)); int(top.edge) < len(to) {
				j := to[top.edge]
				if low[j] == 0 {
					enter(j)
					continue
				}
				if class[j] == 0 {
					low[i] = min(low[i], low[j])
				}
				top.edge++
				continue
			}
			if low[i] == top.entered {
				classes++
				for class[i] == 0 {
					class[open[len(open)-1]] = classes
					open = open[:len(open)-1]
				}
			}
			path = path[:len(path)-1]
		}
	}

	closed := make([]bool, classes)
	for i := range class {
		class[i] = classes - class[i]
		closed[class[i]] = true
	}
	for i, c := range class {
		to, _ := g.Row(i)
		for _, j := range to {
			closed[c] = closed[c] && class[j] == c
		}
	}
	return Classes{Of: class, Closed: closed}
}
