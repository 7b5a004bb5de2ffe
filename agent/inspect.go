package agent

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/textproto"
	"runtime/debug"
	"strings"
	"sync/atomic"
	"time"

	"github.com/alps-project/alps/agent/internal/wire"
)

const (
	// bodyTimeout is how long a client may take over a body that is held or discarded.
	bodyTimeout = 30 * time.Second
	// smallBody is read whole even if no decoder asks, to go out in one write with its headers.
	smallBody = 16 << 10
)

// reasonBusy is for a request that found the memory for inspecting bodies in use.
const reasonBusy = "busy"

var errDecoderPanic = errors.New("the decoder failed")

// exchange is one request on its way through the agent.
type exchange struct {
	agent   *Agent
	policy  *policy
	to      *target
	writer  responseWriter
	request wire.Request
	decoder wire.Decoder
	call    wire.Call
	// reserved is this request's share of the agent's memory.
	reserved int64
	// whole gives the body, where all of it is in memory.
	whole func() io.Reader
	// refusal is set when a message of a gRPC stream is blocked.
	refusal atomic.Pointer[string]
}

// inspect decodes and judges a request, then forwards or refuses it.
func (a *Agent) inspect(w http.ResponseWriter, r *http.Request, to *target) {
	x := &exchange{agent: a, policy: a.policy.Load(), to: to, writer: responseWriter{w}, decoder: to.decoder}
	x.request = wire.Request{HTTP: r, Host: to.host, Custom: to.custom, BasePath: to.basePath, Hold: x.reserve}
	defer x.release()

	verdict := x.judge()
	if verdict.Verdict != "" {
		a.report(x.policy, &verdict)
	}
	if !verdict.Blocked {
		x.forward()
		return
	}
	x.discardBody()
	if verdict.Reason == reasonBusy {
		// The call may be a permitted one, and SDKs try again after this status.
		w.Header().Set("Retry-After", "1")
		http.Error(w, verdict.Message, http.StatusServiceUnavailable)
		return
	}
	x.deny(verdict.Message)
}

// judge leaves the verdict empty for a stream that has only its messages to be judged.
func (x *exchange) judge() Verdict {
	err := x.decode()
	verdict := x.newVerdict()
	ambiguity := x.checkReadsOneWay()
	switch {
	case ambiguity != nil:
		verdict.deny(reasonAmbiguous, "a request to "+x.to.host+": "+ambiguity.Error())
	case x.decoder == nil, err == nil && x.call.Foreign:
		x.agent.routing.judgeHost(&verdict, x.to)
	case err != nil:
		verdict.deny(reasonFor(err), "a request to "+x.to.host+" that it could not read: "+err.Error())
	case len(x.call.Needs) > 0:
		x.policy.judge(&verdict, x.call.Needs)
	case x.call.Exempt:
		verdict.allow(reasonExempt)
	case x.call.Stream == nil:
		verdict.deny(reasonUndecodable, "a request to "+x.to.host+": the permission that it needs is not known")
	}
	return verdict
}

// reasonFor tells a request that could not be read just now from one that never can.
func reasonFor(err error) string {
	if errors.Is(err, wire.ErrNoMemory) {
		return reasonBusy
	}
	return reasonUndecodable
}

func (x *exchange) newVerdict() Verdict {
	verdict := Verdict{Host: x.to.host, Service: clip(x.call.Service), Operation: clip(x.call.Operation)}
	verdict.Access = Access{Action: "unknown", Resource: "*"}
	if x.decoder != nil {
		verdict.Vendor = x.decoder.Vendor()
	}
	if x.call.Operation != "" {
		verdict.Action = verdict.Service + ":" + verdict.Operation
	}
	return verdict
}

func (x *exchange) decode() (err error) {
	defer x.survive(&err)
	if x.decoder == nil {
		for _, decoder := range x.agent.routing.decoders {
			if decoder.Recognizes(x.request.HTTP) {
				x.decoder, x.request.Custom = decoder, true
				break
			}
		}
	}
	if x.decoder != nil {
		x.call, err = x.decoder.Decode(&x.request)
	}
	return err
}

// survive, when deferred, turns a decoder's panic into the failure of this request alone.
func (x *exchange) survive(err *error) {
	if cause := recover(); cause != nil {
		// The panic's value may quote the request, so only its type is logged.
		x.agent.log.Error("a decoder panicked", "type", fmt.Sprintf("%T", cause), "stack", string(debug.Stack()))
		*err = errDecoderPanic
	}
}

// checkReadsOneWay refuses what the server would see differently from the decoder.
func (x *exchange) checkReadsOneWay() error {
	r := x.request.HTTP
	if r.Host != x.to.host && r.Host != x.to.address {
		host, port, err := splitAuthority(r.Host)
		if err != nil || host != x.to.host || port != "" && port != x.to.port {
			return fmt.Errorf("its Host is %.300q, but the connection is to %s", r.Host, x.to.address)
		}
	}
	if x.decoder == nil {
		return nil
	}
	if r.URL.Opaque != "" {
		return errors.New("its target is not a path")
	}
	// net/url takes a bare # for part of the path or query, where a server may end them.
	if strings.Contains(r.RequestURI, "#") {
		return errors.New("its URL has a fragment")
	}
	// Beside a character that needs escaping, net/url reports %2F as a slash, but it is forwarded as it came.
	if raw := r.URL.RawPath; raw != "" && strings.Count(raw, "/") != strings.Count(r.URL.EscapedPath(), "/") {
		return errors.New("its path is only partly escaped")
	}
	// A header that Connection names is dropped on the way, after the decoder has read it.
	for _, value := range r.Header["Connection"] {
		for name := range strings.SplitSeq(value, ",") {
			switch strings.ToLower(textproto.TrimString(name)) {
			case "", "keep-alive", "close", "te", "upgrade", "http2-settings":
			default:
				return fmt.Errorf("its Connection header names %.100q", name)
			}
		}
	}
	return nil
}

// reserve claims memory for the request. The first claim is for its body, and starts the client's clock.
func (x *exchange) reserve(n int) error {
	if err := x.agent.memory.take(x.request.HTTP.Context(), x.reserved, int64(n)); err != nil {
		return err
	}
	if x.reserved == 0 {
		x.setReadDeadline(time.Now().Add(bodyTimeout))
	}
	x.reserved += int64(n)
	return nil
}

func (x *exchange) release() {
	x.request.Recycle()
	x.agent.memory.give(x.reserved)
	x.reserved = 0
}

func (x *exchange) setReadDeadline(deadline time.Time) {
	_ = http.NewResponseController(x.writer.ResponseWriter).SetReadDeadline(deadline)
}

// discardBody lets an HTTP/1 client finish sending. Cut off, it would see a broken pipe and retry.
func (x *exchange) discardBody() {
	r := x.request.HTTP
	began := x.reserved > 0
	x.request.Drop()
	x.call.Needs = nil
	x.release()
	if waitingToSend := r.Header.Get("Expect") != "" && !began; r.ProtoMajor != 1 || r.ContentLength == 0 || waitingToSend {
		return
	}
	if !began {
		x.setReadDeadline(time.Now().Add(bodyTimeout))
	}
	_, _ = io.Copy(io.Discard, r.Body)
}

func (x *exchange) deny(message string) {
	if x.decoder == nil || x.denyAsService(message) != nil {
		http.Error(x.writer.ResponseWriter, message, http.StatusForbidden)
	}
}

func (x *exchange) denyAsService(message string) (err error) {
	defer x.survive(&err)
	x.decoder.Deny(x.writer.ResponseWriter, &x.request, x.call, message)
	return nil
}
