package agent

// What the stack must hold for a TLS handshake, and for decoding and forwarding a call.
type (
	handshakeStack [28 << 10]byte
	callStack      [12 << 10]byte
)

// growStack has a new goroutine's stack grown once, while it is shallow. Doubling it several times from
// deep inside a handshake or a decoder makes up a tenth of what the agent adds to a new connection.
func growStack[Room handshakeStack | callStack]() { readRoom[Room](-1) }

// readRoom has Room in its frame, and does not clear it for a place below zero.
//
//go:noinline
func readRoom[Room handshakeStack | callStack](at int) byte {
	if at < 0 {
		return 0
	}
	var room Room
	return room[at]
}
