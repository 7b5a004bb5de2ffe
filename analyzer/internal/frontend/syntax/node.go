package syntax

import (
	"iter"
)

// Get returns the first child in a field, or nil.
func (n *Node) Get(field string) *Node {
	return n.first(func(child *Node) bool { return child.Field == field })
}

// Find returns the first child of a kind, or nil.
func (n *Node) Find(kind string) *Node {
	return n.first(func(child *Node) bool { return child.Kind == kind })
}

// First returns the first named child, or nil.
func (n *Node) First() *Node {
	return n.first(func(child *Node) bool { return child.Named })
}

func (n *Node) first(wanted func(*Node) bool) *Node {
	if n == nil {
		return nil
	}
	for i := range n.Children {
		if wanted(&n.Children[i]) {
			return &n.Children[i]
		}
	}
	return nil
}

// Has reports whether a child is of a kind, such as a keyword.
func (n *Node) Has(kind string) bool { return n.Find(kind) != nil }

// Is reports whether the node is of a kind.
func (n *Node) Is(kind string) bool { return n != nil && n.Kind == kind }

// Source returns the node's text.
func (n *Node) Source() string {
	if n == nil {
		return ""
	}
	return n.Text
}

// All yields the named children.
func (n *Node) All() iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		if n == nil {
			return
		}
		for i := range n.Children {
			if n.Children[i].Named && !yield(&n.Children[i]) {
				return
			}
		}
	}
}
