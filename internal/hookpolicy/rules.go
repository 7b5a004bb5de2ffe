package hookpolicy

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/alps-project/alps/pkg/allowlist"
	"github.com/alps-project/alps/pkg/catalog"
)

// usualDenial is the code that hooks give for an AWS service of which they know nothing.
const usualDenial = "AccessDeniedException"

type rules struct {
	Services []service `json:"services"`
	// Forms is keyed by [allowlist.FormsKey].
	Forms map[string][]string `json:"forms"`
	// Routes are in the order in which to try them. The AWS SDKs name their operations, so they have none.
	Routes map[allowlist.Vendor][]route `json:"routes"`
	// Words are the last segments that choose one of the Routes, and so are no mere names.
	Words map[allowlist.Vendor][]string `json:"words"`
	// APIs leads from the name of a gRPC service to that of one of Google's Services.
	APIs map[string]string `json:"apis"`
	// Uncatalogued names the Google APIs to which a call may go although the catalog lacks it. "*" is all of them.
	Uncatalogued []string `json:"uncatalogued"`

	gaps []string
}

type service struct {
	Vendor allowlist.Vendor `json:"vendor"`
	Name   string           `json:"name"`
	Names  []string         `json:"names"`
	Denial catalog.Denial   `json:"denial"`
	Hosts  []string         `json:"hosts,omitempty"`
	// Operations is keyed by folded name.
	Operations map[string]operation `json:"operations"`
}

type operation struct {
	Name  string         `json:"name"`
	Open  bool           `json:"open,omitempty"`
	Rules []catalog.Rule `json:"rules,omitempty"`
}

var punctuation = strings.NewReplacer("-", "", "_", "", " ", "", ".", "")

func fold(name string) string { return punctuation.Replace(strings.ToLower(name)) }

func rulesFor(permissions []allowlist.Permission, extra []string) rules {
	r := rules{
		Services: []service{}, Forms: map[string][]string{}, Routes: map[allowlist.Vendor][]route{},
		Words: map[allowlist.Vendor][]string{}, APIs: map[string]string{}, Uncatalogued: uncataloguedAPIs(permissions),
	}
	granted := grantedAPIs(permissions)
	isGranted := func(label string) bool { return slices.Contains(granted, label) || slices.Contains(granted, "*") }
	for _, vendor := range []allowlist.Vendor{allowlist.AWS, allowlist.GCP, allowlist.Azure} {
		used := slices.ContainsFunc(permissions, func(p allowlist.Permission) bool { return p.Vendor == vendor })
		asked := askedFor(vendor, extra)
		for _, outline := range catalog.Outlines(vendor) {
			s := service{vendor, outline.Name, outline.Names, outline.Denial, outline.Hosts, map[string]operation{}}
			for _, name := range outline.Open {
				s.Operations[fold(name)] = operation{Name: name, Open: true}
			}
			for _, api := range outline.APIs {
				r.APIs[api] = cmp.Or(r.APIs[api], outline.Name)
			}
			switch {
			case asked[outline.Name], isTouched(vendor, outline, permissions), slices.ContainsFunc(outline.Hosts, isGranted):
				r.addOperations(&s, permissions)
			case used && len(outline.Hosts) > 0:
				r.addOpenRoutes(vendor, outline)
			}
			if len(s.Operations) > 0 || s.Denial.Code != usualDenial {
				r.Services = append(r.Services, s)
			}
		}
	}
	sortRoutes(r.Routes)
	for vendor, routes := range r.Routes {
		r.Words[vendor] = routeWords(routes)
	}
	r.gaps = slices.Compact(r.gaps)
	return r
}

// askedFor returns the services that extra names, and those on their hosts, which only routes tell apart.
func askedFor(vendor allowlist.Vendor, extra []string) map[string]bool {
	asked := map[string]bool{}
	for _, name := range extra {
		name, ok := strings.CutPrefix(name, string(vendor)+"/")
		if !ok {
			continue
		}
		if found := catalog.Lookup(vendor, name); found != nil {
			asked[found.Name] = true
			for _, outline := range catalog.Outlines(vendor) {
				if len(found.Hosts) > 0 && slices.Contains(outline.Hosts, found.Hosts[0]) {
					asked[outline.Name] = true
				}
			}
		}
	}
	return asked
}

// addOpenRoutes leaves out polling, which follows only a call that needs a permission.
func (r *rules) addOpenRoutes(vendor allowlist.Vendor, outline catalog.Outline) {
	for _, name := range outline.Open {
		if name != "GetOperation" {
			r.Routes[vendor] = append(r.Routes[vendor], routesOf(catalog.Lookup(vendor, outline.Name).Operation(name))...)
		}
	}
}

// isTouched reports whether a permission is for one of the service's own actions.
// It loads the service only if its outline leaves that open.
func isTouched(vendor allowlist.Vendor, outline catalog.Outline, permissions []allowlist.Permission) bool {
	actions := map[string]bool{}
	for _, p := range permissions {
		if p.Vendor == vendor && slices.Contains(outline.Prefixes, allowlist.Service(vendor, p.Action)) {
			actions[p.Action] = true
		}
	}
	if len(actions) == 0 {
		return false
	}
	for _, o := range catalog.Lookup(vendor, outline.Name).Operations {
		if needsAny(o, func(action string) bool { return actions[action] }) {
			return true
		}
	}
	return false
}

func needsAny(o *catalog.Operation, isWanted func(action string) bool) bool {
	return slices.ContainsFunc(checkedRules(o), func(rule catalog.Rule) bool {
		return isWanted(rule.Action) || slices.ContainsFunc(rule.Alternatives, isWanted)
	})
}

func (r *rules) addOperations(s *service, permissions []allowlist.Permission) {
	var used allowlist.Allowlist
	isPermitted := func(action string) bool {
		return slices.ContainsFunc(permissions, func(p allowlist.Permission) bool { return p.Action == action })
	}
	source := catalog.Lookup(s.Vendor, s.Name)
	r.gaps = append(r.gaps, gapsIn(source, isPermitted)...)
	for _, o := range source.Operations {
		entry := operation{o.Name, o.Open != "" || o.OpenIfEmpty, checkedRules(o)}
		if isLeftToTheAgent(o, isPermitted) {
			entry = operation{Name: o.Name, Open: true}
		}
		for _, name := range append([]string{o.Name}, o.Aliases...) {
			s.Operations[fold(name)] = entry
		}
		if routes := routesOf(o); len(routes) > 0 {
			r.Routes[s.Vendor] = append(r.Routes[s.Vendor], routes...)
		}
		// Some gRPC services, such as IAMPolicy, belong to several of Google's. The one that the function uses counts.
		for _, binding := range o.Bindings {
			if binding.RPC != "" && needsAny(o, isPermitted) {
				r.APIs[path.Base(path.Dir(binding.RPC))] = s.Name
			}
		}
		for _, rule := range entry.Rules {
			used.Permissions = append(used.Permissions, allowlist.Permission{Vendor: s.Vendor, Action: rule.Action})
		}
	}
	maps.Copy(r.Forms, catalog.WithForms(used).Forms)
}

func checkedRules(o *catalog.Operation) []catalog.Rule {
	var checked []catalog.Rule
	for _, rule := range o.Rules {
		// Only the agent reads SQL. Signing through IAM is a request of its own, and signing with a key needs nothing.
		signs := o.Name == "SignUrl" && rule.Action == "iam.serviceAccounts.signBlob"
		if rule.Kind == catalog.Checked && rule.Tables == "" && !signs {
			rule.Why = ""
			checked = append(checked, rule)
		}
	}
	return checked
}
