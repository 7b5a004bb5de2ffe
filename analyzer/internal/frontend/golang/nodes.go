package golang

import (
	"sync"

	"github.com/alps-project/alps/analyzer/internal/ir"
)

// nodes makes the commonest nodes of one file. go/parser is so fast that making them one by one would cost as much as parsing.
type nodes struct {
	// variables holds the one node that serves for every use of a name.
	variables map[string]*ir.Name
	names     batch[ir.Name]
	members   batch[ir.Member]
	calls     batch[ir.Call]
	items     batch[ir.Item]
}

// variableTables keeps tables that have grown for the next file.
var variableTables = sync.Pool{New: func() any { return map[string]*ir.Name{} }}

func newNodes() nodes { return nodes{variables: variableTables.Get().(map[string]*ir.Name)} }

// finish follows the file's last node.
func (n *nodes) finish() {
	clear(n.variables)
	variableTables.Put(n.variables)
}

func (n *nodes) variable(name string) *ir.Name {
	node := n.variables[name]
	if node == nil {
		node = &n.names.take(1)[0]
		node.Name, n.variables[name] = name, node
	}
	return node
}

func (n *nodes) member(object ir.Node, name string, line int) *ir.Member {
	node := &n.members.take(1)[0]
	node.Object, node.Name, node.Line = object, name, line
	return node
}

// batch holds zero values that are not in use yet.
type batch[T any] []T

const batchSize = 8

func (b *batch[T]) take(count int) []T {
	if count > len(*b) {
		if count >= batchSize/2 {
			return make([]T, count)
		}
		*b = make([]T, batchSize)
	}
	taken := (*b)[:count:count]
	*b = (*b)[count:]
	return taken
}
