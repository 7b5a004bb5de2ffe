//go:build go1.21

package alpshooks

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"sync"
)

const schema = "alps.hooks/v1"

// policy comes from policy.json or from the agent: allowlists, and the catalog's rules for them.
type policy struct {
	Schema, Tag, Mode string
	Functions         []function
	Gaps              []string
	Rules             struct {
		// Services and Routes stay text but for what is used, because the collector would walk them at every cycle.
		Services     json.RawMessage
		Forms        map[serviceKey][]form
		Routes       map[string]json.RawMessage
		Words        map[string][]string
		APIs         map[string]string
		Uncatalogued []string
	}

	hosts      func() map[serviceKey][]string
	services   memo[serviceKey, *service]
	decider    func() *decider
	operations memo[[3]string, found]
	routes     memo[routeKey, []*route]
	azureHosts memo[[2]string, azureAddress]
	names      memo[reference, name]
	requests   latest[requestPrecedent]
	inputs     latest[inputPrecedent]
}

type function struct {
	Name      string
	Selectors map[string][]string
	Allowlist allowlist
}

type service struct {
	Vendor, Name string
	Names, Hosts []string
	Denial       struct {
		Code   string
		Status int
	}
	Operations json.RawMessage
}

type found struct {
	service   *service
	operation *operation
}

type reference struct {
	service serviceKey
	text    string
}

// call is an SDK call as the catalog sees it.
type call struct {
	Vendor    string `json:"vendor"`
	Service   string `json:"service"`
	Operation string `json:"operation"`
	Needs     []need `json:"needs"`
	// known is false if the policy has no rules for the call.
	known bool
	rules *operation
}

// readPolicy takes no lookup for the agent's policy, which has its variables bound already.
func readPolicy(text []byte, lookup func(string) (string, bool)) (*policy, error) {
	p := &policy{}
	if err := json.Unmarshal(text, p); err != nil {
		return nil, err
	}
	if p.Schema != schema {
		return nil, fmt.Errorf("the policy is %s, but these hooks read %s", p.Schema, schema)
	}
	p.hosts = sync.OnceValue(p.readHosts)
	p.decider = sync.OnceValue(func() *decider {
		var lists []allowlist
		for _, f := range p.Functions {
			lists = append(lists, f.Allowlist)
		}
		if lookup == nil {
			return newDecider(lists, func(string) (string, bool) { return "", false })
		}
		d := newDecider(lists, lookup)
		for _, variable := range d.unset {
			warn("%s is not set, so the permissions that use it match nothing", variable)
		}
		return d
	})
	return p, nil
}

// keepRunning keeps, of the functions that share this copy, those that the platform says may be running.
func (p *policy) keepRunning(values map[string]string) {
	for _, selector := range []string{"ALPS_FUNCTION", "FUNCTION_TARGET", "main"} {
		var named []function
		for _, f := range p.Functions {
			if slices.Contains(f.Selectors[selector], values[selector]) {
				named = append(named, f)
			}
		}
		if len(named) > 0 {
			p.Functions = named
			break
		}
	}
	if len(p.Functions) > 1 {
		warn("allowing what any of these functions needs: %s. Set ALPS_FUNCTION to pick one", p.functionNames())
	}
}

func (p *policy) functionNames() string {
	var names []string
	for _, f := range p.Functions {
		names = append(names, f.Name)
	}
	return strings.Join(names, ", ")
}

// hosted names the services whose hosts have the label.
func (p *policy) hosted(vendor, label string) []string { return p.hosts()[serviceKey{vendor, label}] }

func (p *policy) readHosts() map[serviceKey][]string {
	hosts := map[serviceKey][]string{}
	for _, s := range decoded[[]service](p.Rules.Services) {
		for _, label := range s.Hosts {
			hosts[serviceKey{s.Vendor, label}] = append(hosts[serviceKey{s.Vendor, label}], s.Name)
		}
	}
	return hosts
}

// decoded reads a part of a policy. One of the wrong shape has nothing in it, and so allows nothing.
func decoded[T any](text json.RawMessage) (part T) {
	_ = json.Unmarshal(text, &part)
	return part
}

func (p *policy) service(vendor, name string) *service {
	return p.services.get(serviceKey{vendor, fold(name)}, func() *service {
		for _, s := range decoded[[]*service](p.Rules.Services) {
			if s.Vendor == vendor && slices.Contains(s.Names, fold(name)) {
				return s
			}
		}
		return nil
	})
}

func (p *policy) allowsSomewhere(action string) bool {
	all := p.decider().services[serviceOf("azure", action)]
	return all != nil && slices.ContainsFunc(*all, func(g grant) bool { return g.action == action })
}

func (p *policy) find(vendor, serviceName, operationName string) found {
	return p.operations.get([3]string{vendor, serviceName, operationName}, func() found {
		s := p.service(vendor, serviceName)
		if s == nil {
			return found{}
		}
		o := decoded[*operation](decoded[map[string]json.RawMessage](s.Operations)[fold(operationName)])
		if o != nil {
			o.findInputs()
			for i := range o.Rules {
				p.connect(vendor, &o.Rules[i])
			}
		}
		return found{s, o}
	})
}

// connect gives a rule the policy's forms and grants for its action.
func (p *policy) connect(vendor string, r *rule) {
	key := serviceOf(vendor, r.Action)
	r.grants = p.decider().services[key]
	r.parse = func(text string) name {
		return p.names.get(reference{key, text}, func() name { return parse(p.Rules.Forms[key], text) })
	}
}

func (p *policy) call(vendor, serviceName, operationName string, parameters any) call {
	return p.message(vendor, serviceName, operationName, parameters, false)
}

// message is call for a stream, whose later messages go on with what the first began.
func (p *policy) message(vendor, serviceName, operationName string, parameters any, later bool) call {
	f := p.find(vendor, serviceName, operationName)
	if f.service != nil {
		serviceName = f.service.Name
	}
	if f.operation == nil {
		return call{Vendor: vendor, Service: serviceName, Operation: operationName}
	}
	return call{vendor, serviceName, f.operation.Name, f.operation.needs(parameters, later), true, f.operation}
}

var explanations = [...]string{
	noService:  "has nothing for this service",
	noResource: "does not have this resource",
	noAction:   "does not have this action on the resource",
	noEntity:   "does not cover this part of the resource",
	noLocation: "has this resource in another account or region",
}

// objection says why the call is outside the allowlist, or nothing if it is inside.
func (p *policy) objection(c *call) string {
	if !c.known {
		return p.denial(c.Service+":"+c.Operation, "has nothing for this operation")
	}
	for i := range c.Needs {
		n := &c.Needs[i]
		if reached := p.decider().decide(c.Vendor, n); reached != granted {
			access := n.Action + " on " + firstOf(n.Resource, "*")
			if n.Entity != "" {
				access += " (" + n.Entity + ")"
			}
			return p.denial(access, explanations[reached])
		}
	}
	return ""
}

func (p *policy) denial(access, explanation string) string {
	if unset := p.decider().unset; len(unset) > 0 {
		explanation += " (variables not set: " + strings.Join(unset, ", ") + ")"
	}
	return "ALPS denied " + access + ": the allowlist of " + p.functionNames() + " " + explanation
}
