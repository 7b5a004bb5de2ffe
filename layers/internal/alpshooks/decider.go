//go:build go1.21

package alpshooks

import (
	"slices"
	"strings"
)

// level is how far the lookup of a need got. Each but granted names the step that failed.
type level int

const (
	noService level = iota
	noResource
	noAction
	noEntity
	noLocation
	granted
)

// wildcard stands for * in bound text, where a real asterisk is literal. No variable can hold it.
const wildcard = "\x00"

type allowlist struct {
	Permissions []struct {
		Vendor, Action string
		name
	}
	Pinned, Defaults map[string]string
	Forms            map[serviceKey][]form
}

// values gives a variable its pinned value, or else the one from lookup, or else its default.
func (a allowlist) values(lookup func(string) (string, bool), emptyIsUnset bool) func(string) (string, bool) {
	return func(variable string) (value string, set bool) {
		if value, set = a.Pinned[variable]; !set {
			value, set = lookup(variable)
		}
		if fallback, has := a.Defaults[variable]; has && value == "" && (emptyIsUnset || !set) {
			return fallback, true
		}
		return value, set
	}
}

// need is one permission that a call needs.
type need struct {
	Action       string   `json:"action"`
	Alternatives []string `json:"alternatives"`
	name
	// grants are the policy's for the action's service, if they are known already.
	grants *grants
}

// glob is the text between a pattern's wildcards.
type glob []string

type grant struct {
	action                            string
	resource, entity, account, region glob
}

type grants []grant

// decider passes the same vectors as the agent's.
type decider struct {
	services map[serviceKey]*grants
	unset    []string
}

// newDecider allows what any of the allowlists does.
func newDecider(lists []allowlist, lookup func(variable string) (string, bool)) *decider {
	d := &decider{services: map[serviceKey]*grants{}}
	for _, list := range lists {
		d.add(list, list.values(lookup, false))
		if len(list.Defaults) > 0 {
			// Some code takes an empty value as it is, and some falls back to the default, so both count.
			d.add(list, list.values(lookup, true))
		}
	}
	slices.Sort(d.unset)
	d.unset = slices.Compact(d.unset)
	return d
}

func (d *decider) add(list allowlist, lookup func(string) (string, bool)) {
	for _, p := range list.Permissions {
		key, unsetBefore := serviceOf(p.Vendor, p.Action), len(d.unset)
		named := parse(list.Forms[key], d.bind(p.Resource, lookup))
		g := grant{
			action:   p.Action,
			resource: strings.Split(named.Resource, wildcard),
			entity:   strings.Split(firstOf(d.bind(p.Entity, lookup), named.Entity), wildcard),
			account:  strings.Split(firstOf(d.bind(p.Account, lookup), firstOf(named.Account, wildcard)), wildcard),
			region:   strings.Split(firstOf(d.bind(p.Region, lookup), firstOf(named.Region, wildcard)), wildcard),
		}
		if d.services[key] == nil {
			d.services[key] = &grants{}
		}
		// An empty name would match the calls whose resource is not known.
		if named.Resource != "" && len(d.unset) == unsetBefore {
			*d.services[key] = append(*d.services[key], g)
		}
	}
}

func (d *decider) bind(pattern string, lookup func(string) (string, bool)) string {
	var text strings.Builder
	for rest := pattern; rest != ""; rest = rest[1:] {
		switch end := strings.IndexByte(rest, '}'); {
		case rest[0] == '\\' && len(rest) > 1:
			rest = rest[1:]
			text.WriteByte(rest[0])
		case rest[0] == '*':
			text.WriteString(wildcard)
		case strings.HasPrefix(rest, "${") && end > len("${"):
			value, ok := lookup(rest[len("${"):end])
			if !ok || strings.Contains(value, wildcard) {
				d.unset = append(d.unset, rest[len("${"):end])
			}
			text.WriteString(value)
			rest = rest[end:]
		default:
			text.WriteByte(rest[0])
		}
	}
	return text.String()
}

// grantsFor returns nil if the allowlists have nothing for the service.
func (d *decider) grantsFor(vendor string, n *need) *grants {
	if n.grants != nil {
		return n.grants
	}
	return d.services[serviceOf(vendor, n.Action)]
}

// decide returns the deepest level that any permission reaches.
func (d *decider) decide(vendor string, n *need) level {
	all := d.grantsFor(vendor, n)
	if all == nil {
		return noService
	}
	reached := noResource
	for i := 0; i < len(*all) && reached != granted; i++ {
		reached = max(reached, (*all)[i].reach(n))
	}
	return reached
}

// openStart returns a start of the need's entity after which anything would be granted too.
func (d *decider) openStart(vendor string, n *need) (start string, ok bool) {
	if all := d.grantsFor(vendor, n); all != nil {
		for i := range *all {
			if g := &(*all)[i]; len(g.entity) == 2 && g.entity[1] == "" && g.reach(n) == granted {
				return g.entity[0], true
			}
		}
	}
	return "", false
}

func (g *grant) reach(n *need) level {
	switch {
	case !g.resource.matches(n.Resource):
		return noResource
	case g.action != n.Action && !slices.Contains(n.Alternatives, g.action):
		return noAction
	case !g.entity.matches(n.Entity):
		return noEntity
	case !g.account.admits(n.Account) || !g.region.admits(n.Region):
		return noLocation
	}
	return granted
}

func (g glob) admits(value string) bool { return value == "" || g.matches(value) }

// matches takes the leftmost place for each piece, which never needs undoing.
func (g glob) matches(text string) bool {
	last := len(g) - 1
	if last == 0 {
		return text == g[0]
	}
	text, found := strings.CutPrefix(text, g[0])
	for i := 1; found && i < last; i++ {
		_, text, found = strings.Cut(text, g[i])
	}
	return found && strings.HasSuffix(text, g[last])
}
