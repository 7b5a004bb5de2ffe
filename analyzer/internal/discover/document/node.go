// Package document is the tree that every kind of deployment file is read into.
//
// Nodes can be lazy. A format's references and functions are then worked out
// only for the few settings that discovery asks for, in any order, and a
// circular reference comes out as unknown.
package document

import (
	"iter"
	"strconv"
	"strings"
)

// Position is a line of a file.
type Position struct {
	File string
	Line int
}

// Node is a scalar, a list or a map. Nil stands for null and for absent, and every method takes it.
// A Node is not safe for concurrent use.
type Node struct {
	kind     kind
	value    Value
	keys     []string
	children []*Node
	index    map[string]int
	position Position

	compute func() *Node
	result  *Node
}

type kind uint8

const (
	scalar kind = iota
	list
	mapping
	lazy
)

// Scalar returns a node that holds a value. Numbers and booleans are held as their text.
func Scalar(value Value) *Node { return &Node{value: value} }

// String returns a node that holds literal text.
func String(text string) *Node { return Scalar(Literal(text)) }

// Opaque returns a node of which nothing is known, not even its kind.
func Opaque() *Node { return Scalar(Unknown) }

// List returns a list of the items.
func List(items ...*Node) *Node { return &Node{kind: list, children: items} }

// NewMap returns an empty map.
func NewMap() *Node { return &Node{kind: mapping, index: map[string]int{}} }

// Lazy returns a node that is computed when it is first used.
func Lazy(compute func() *Node) *Node { return &Node{kind: lazy, compute: compute} }

// Set adds to a map made by [NewMap], or replaces what the key held. It returns the map.
func (n *Node) Set(key string, child *Node) *Node {
	if at, ok := n.index[key]; ok {
		n.children[at] = child
		return n
	}
	n.index[key] = len(n.keys)
	n.keys, n.children = append(n.keys, key), append(n.children, child)
	return n
}

// Merge returns a map with the fields of all the maps, where the last one wins.
func Merge(maps ...*Node) *Node {
	merged := NewMap()
	for _, source := range maps {
		if source = source.Get(); source.IsMap() {
			merged.position = source.position
			for i, key := range source.keys {
				merged.Set(key, source.children[i])
			}
		}
	}
	return merged
}

// circular is what a lazy node is while it is being computed.
var circular = Opaque()

func (n *Node) force() *Node {
	if n == nil || n.kind != lazy {
		return n
	}
	if compute := n.compute; compute != nil {
		n.compute, n.result = nil, circular
		n.result = compute().force()
	}
	return n.result
}

// Get follows keys, and list indexes, down from the node. Whatever lies below an opaque node is opaque.
func (n *Node) Get(path ...string) *Node {
	n = n.force()
	for _, key := range path {
		if n == nil || n.IsOpaque() {
			return n.withoutID()
		}
		at, ok := n.index[key]
		if n.kind == list {
			var err error
			at, err = strconv.Atoi(key)
			ok = err == nil && at >= 0 && at < len(n.children)
		}
		if !ok {
			return nil
		}
		n = n.children[at].force()
	}
	return n
}

func (n *Node) withoutID() *Node {
	if n == nil {
		return nil
	}
	return Opaque()
}

// Fold is [Node.Get] for formats whose keys may be written in any case.
func (n *Node) Fold(key string) *Node {
	for _, candidate := range n.Keys() {
		if strings.EqualFold(candidate, key) {
			return n.Get(candidate)
		}
	}
	return nil
}

// First returns the first of the nodes that is not null.
func First(nodes ...*Node) *Node {
	for _, node := range nodes {
		if node = node.force(); node != nil {
			return node
		}
	}
	return nil
}

func (n *Node) is(want kind) bool {
	n = n.force()
	return n != nil && n.kind == want
}

// IsMap reports whether the node is a map.
func (n *Node) IsMap() bool { return n.is(mapping) }

// IsList reports whether the node is a list.
func (n *Node) IsList() bool { return n.is(list) }

// IsScalar reports whether the node is a scalar, known or not.
func (n *Node) IsScalar() bool { return n.is(scalar) }

// IsOpaque reports whether nothing is known of the node.
func (n *Node) IsOpaque() bool {
	if !n.IsScalar() {
		return false
	}
	parts := n.force().value.parts
	return len(parts) == 1 && parts[0].certainty == unknown
}

// Keys returns a map's keys in the order in which they were written.
func (n *Node) Keys() []string {
	if !n.IsMap() {
		return nil
	}
	return n.force().keys
}

// Fields yields a map's keys and what they hold.
func (n *Node) Fields() iter.Seq2[string, *Node] {
	return func(yield func(string, *Node) bool) {
		for _, key := range n.Keys() {
			if !yield(key, n.Get(key)) {
				return
			}
		}
	}
}

// Items returns the items of a list that are not null. Anything else counts as a list of one.
func (n *Node) Items() []*Node {
	children := []*Node{n}
	if n.IsList() {
		children = n.force().children
	}
	var items []*Node
	for _, child := range children {
		if child = child.force(); child != nil {
			items = append(items, child)
		}
	}
	return items
}

// Value returns a scalar's value, and [Unknown] for anything else.
func (n *Node) Value() Value {
	if !n.IsScalar() {
		return Unknown
	}
	return n.force().value
}

// Values returns the value of each of the [Node.Items].
func (n *Node) Values() []Value {
	var values []Value
	for _, item := range n.Items() {
		values = append(values, item.Value())
	}
	return values
}

// Text returns a scalar's text under every default, or "" if any of it is unknown.
func (n *Node) Text() string {
	text, _ := n.Value().Text()
	return text
}

// Position returns where the node was written. It is zero for a computed node.
func (n *Node) Position() Position {
	if n = n.force(); n == nil {
		return Position{}
	}
	return n.position
}

// At returns a copy of the node with that position.
func (n *Node) At(position Position) *Node {
	if n = n.force(); n == nil {
		return nil
	}
	placed := *n
	placed.position = position
	return &placed
}

// Transform returns a list or map whose children are changed as they are used. A scalar stays as it is.
func (n *Node) Transform(change func(child *Node) *Node) *Node {
	if n = n.force(); n == nil || n.kind == scalar {
		return n
	}
	changed := *n
	changed.children = make([]*Node, len(n.children))
	for i, child := range n.children {
		changed.children[i] = Lazy(func() *Node { return change(child.force()) })
	}
	return &changed
}

// Assuming applies [Value.Assuming] to every scalar at or below the node.
func (n *Node) Assuming(defaults ...string) *Node {
	if len(defaults) == 0 {
		return n
	}
	if n.IsScalar() {
		return Scalar(n.Value().Assuming(defaults...)).At(n.Position())
	}
	return n.Transform(func(child *Node) *Node { return child.Assuming(defaults...) })
}

// Lookup is [Node.Get] for keys that are themselves computed.
func (n *Node) Lookup(keys ...Value) *Node {
	for _, key := range keys {
		text, known := key.Text()
		if !known {
			return Opaque()
		}
		n = n.Get(text).Assuming(key.Assumes...)
	}
	return n.Get()
}

// Choose returns the node that a condition of "true" or "false" picks.
func Choose(condition Value, yes, no *Node) *Node {
	switch text, _ := condition.Text(); text {
	case "true":
		return yes.Assuming(condition.Assumes...)
	case "false":
		return no.Assuming(condition.Assumes...)
	}
	return Opaque()
}
