// Package ir is the intermediate form to which every language is lowered.
//
// There are no statements: every node has a value, and a block's is that of its
// last node. A nil Node is allowed wherever a part is optional. Nodes never
// change once a file is lowered, so analyses can share them.
package ir

// Language is a source language. TypeScript counts as JavaScript.
type Language string

// The languages that have a front end.
const (
	JavaScript Language = "javascript"
	Python     Language = "python"
	Go         Language = "go"
)

// File is one lowered source file.
type File struct {
	Path     string
	Language Language
	// Package is the name in a Go file's package clause.
	Package string
	// Main says that a Go file declares func main, and Ignored that no build includes it.
	Main, Ignored bool
	Body          []Node
	// SyntaxErrorLine is the first line that did not parse, or 0. Body then holds what did.
	SyntaxErrorLine int
	// TooDeep says that code nested beyond [MaxDepth] was left out.
	TooDeep bool
	// Minified says that the file is machine output whose libraries cannot be recognised.
	Minified bool
	Names
}

// MaxDepth is how deeply source may nest.
const MaxDepth = 1000

// Node is one of the pointer types below.
type Node interface{ isNode() }

type node struct{}

func (node) isNode() {}

// ConstKind tells constants apart.
type ConstKind uint8

// The kinds of constant. Null is also undefined, None and nil. Never stands
// for a value that no caller uses, such as the one that Go returns beside an error.
const (
	Null ConstKind = iota
	String
	Number
	True
	False
	Never
)

// Const is a literal.
type Const struct {
	node
	Kind ConstKind
	Text string
}

// Unknown runs its parts for their effects and gives a value of which nothing is known.
type Unknown struct {
	node
	Parts []Node
}

// Template joins its parts as text.
type Template struct {
	node
	Parts []Node
}

// Name reads a variable. JavaScript's "this" is one too.
type Name struct {
	node
	Name string
}

// Member is object.name.
type Member struct {
	node
	Object Node
	Name   string
	Line   int
}

// Index is object[key].
type Index struct {
	node
	Object, Key Node
	Line        int
}

// Slice is object[from:to].
type Slice struct {
	node
	Object, From, To Node
}

// Spread says how an item is unpacked into the call, list or record around it.
type Spread uint8

// The ways to unpack.
const (
	Single Spread = iota
	Elements
	Entries
)

// Item is an argument, an element of a list or an entry of a record.
type Item struct {
	// Key is a record's key or, as a constant, the keyword of an argument.
	Key, Value Node
	Spread     Spread
	// ByAddress marks Go's &x, which the callee may overwrite.
	ByAddress bool
}

// Call calls a function or constructs an instance.
type Call struct {
	node
	Callee Node
	Args   []Item
	New    bool
	// Discarded says that nothing uses the result.
	Discarded bool
	// Guarded says that Go source has compared the receiver with nil.
	Guarded bool
	Line    int
	// Addressed lists the variables that are passed as &x, where a var statement gave their type.
	Addressed *Addressed
}

// Addressed is a variable with its declared type, and the next one of the call.
type Addressed struct {
	Variable, Type Node
	Next           *Addressed
}

// Record makes an object, a dictionary, a map or, with a Type, a struct.
type Record struct {
	node
	Type  Node
	Items []Item
	Line  int
}

// List makes a list. Results marks the several results of a Go function.
type List struct {
	node
	Items   []Item
	Results bool
}

// Operator is a binary operator whose result can matter to a name or a branch.
type Operator uint8

// The operators. Merge is Python's | on dictionaries, and Divide its / on paths.
const (
	Add Operator = iota
	Modulo
	Divide
	Merge
	Equal
	Greater
	In
	And
	Or
	Coalesce
)

// Binary applies an operator.
type Binary struct {
	node
	Operator    Operator
	Left, Right Node
}

// Not negates a condition.
type Not struct {
	node
	Value Node
}
