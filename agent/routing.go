package agent

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"net/url"
	"slices"
	"strings"

	"github.com/alps-project/alps/agent/internal/wire"
	"github.com/alps-project/alps/pkg/allowlist"
)

// opaquePorts carry AMQP, MQTT and Kafka on hosts that also serve an API. They are tunnelled.
var opaquePorts = []string{"5671", "5672", "8883", "9093"}

var defaultPorts = map[string]string{"http": "80", "https": "443"}

// target is where a client asked to go, and what the agent makes of that.
type target struct {
	scheme, host, port string
	address            string
	// decoder is nil for a host that is not known to be a cloud API.
	decoder wire.Decoder
	// custom is true for a host that speaks the vendor's API but is not the vendor's own.
	custom bool
	// basePath is the path in a custom host's URL.
	basePath string
	// route, if set, is where requests go instead, with their Host kept.
	route *url.URL
	// conn is set inside a CONNECT.
	conn *interceptedConn
}

// endpoint is a custom host, with those below it. An empty port means any.
type endpoint struct {
	host, port string
	decoder    wire.Decoder
	basePath   string
}

// routing says what each host is. It does not change once the agent serves.
type routing struct {
	decoders  []wire.Decoder
	endpoints []endpoint
	fronts    []front
	// routes are keyed by vendor or by host.
	routes  map[string]*url.URL
	allowed hostList
}

func newRouting(config Config, decoders []wire.Decoder) (*routing, error) {
	r := &routing{decoders: decoders, routes: map[string]*url.URL{}}
	for _, text := range config.Upstreams {
		if err := r.addRoute(text); err != nil {
			return nil, fmt.Errorf("upstream %q: %w", text, err)
		}
	}
	for _, text := range config.Endpoints {
		vendor, authority, _ := strings.Cut(text, "=")
		decoder := r.decoderOf(allowlist.Vendor(strings.ToLower(strings.TrimSpace(vendor))))
		host, port, err := splitAuthority(strings.TrimSpace(authority))
		if decoder == nil || err != nil {
			return nil, fmt.Errorf("endpoint %q: write VENDOR=HOST[:PORT], such as aws=minio.example.com", text)
		}
		r.endpoints = append(r.endpoints, endpoint{host: host, port: port, decoder: decoder})
	}
	var err error
	r.allowed, err = parseHostList(config.AllowHosts)
	return r, err
}

func (r *routing) addRoute(text string) error {
	name, location, _ := strings.Cut(text, "=")
	name, port, err := splitAuthority(strings.TrimSpace(name))
	if _, vendor := wire.Suffixes[allowlist.Vendor(name)]; err != nil || port != "" || !vendor && !strings.Contains(name, ".") {
		return errors.New("put aws, gcp, azure or a host name before the =, as in aws=http://127.0.0.1:5000")
	}
	route, err := url.Parse(strings.TrimSpace(location))
	if err != nil || route.Hostname() == "" || !slices.Contains([]string{"http", "https", "h2c"}, route.Scheme) {
		return errors.New("put an http://, https:// or h2c:// URL after the =")
	}
	if strings.Trim(route.Path, "/") != "" || route.RawQuery != "" || route.User != nil {
		return errors.New("the URL can have only a host and a port, since requests are forwarded as they were signed")
	}
	if r.routes[name] != nil {
		return fmt.Errorf("%s already has an upstream", name)
	}
	r.routes[name] = route
	return nil
}

func (r *routing) decoderOf(vendor allowlist.Vendor) wire.Decoder {
	for _, decoder := range r.decoders {
		if decoder.Vendor() == vendor {
			return decoder
		}
	}
	return nil
}

// claimant returns the decoder for one of a vendor's own API hosts, or nil.
func (r *routing) claimant(host string) wire.Decoder {
	for _, decoder := range r.decoders {
		under := func(domain string) bool { return wire.Under(host, domain) }
		if slices.ContainsFunc(wire.Suffixes[decoder.Vendor()], under) && decoder.Claims(host) {
			return decoder
		}
	}
	return nil
}

func (r *routing) resolve(authority, scheme string) (*target, error) {
	host, port, err := splitAuthority(authority)
	if err != nil {
		return nil, err
	}
	if defaultPorts[scheme] == "" {
		return nil, fmt.Errorf("the ALPS agent does not proxy %.20q URLs", scheme)
	}
	port = cmp.Or(port, defaultPorts[scheme])
	to := &target{scheme: scheme, host: host, port: port, address: net.JoinHostPort(host, port)}
	for _, front := range r.fronts {
		// Some SDKs send even a loopback request through the proxy. It is judged once.
		if front.target.address == to.address {
			return front.target, nil
		}
	}
	isNamed := func(e endpoint) bool { return e.port == port && wire.Under(host, e.host) }
	if slices.Contains(opaquePorts, port) && !slices.ContainsFunc(r.endpoints, isNamed) {
		return to, nil
	}
	for domain := host; domain != "" && to.route == nil; _, domain, _ = strings.Cut(domain, ".") {
		if strings.Contains(domain, ".") {
			to.route = r.routes[domain]
		}
	}
	if to.decoder = r.claimant(host); to.decoder != nil {
		to.route = cmp.Or(to.route, r.routes[string(to.decoder.Vendor())])
		return to, nil
	}
	for _, e := range r.endpoints {
		if wire.Under(host, e.host) && (e.port == "" || e.port == port) {
			to.decoder, to.custom, to.basePath = e.decoder, true, e.basePath
		}
	}
	return to, nil
}

// judgeHost gives v the verdict on traffic that no permission covers.
func (r *routing) judgeHost(v *Verdict, to *target) {
	v.Access = Access{Action: actionConnect, Resource: to.address}
	if r.allowed.allows(to.host) {
		v.allow(reasonUninspected)
	} else {
		v.deny(reasonHost, "a connection to "+to.host+": it is not among the allowed hosts")
	}
}

// domains returns what must come to the agent from a client that ignores proxy variables.
func (r *routing) domains() []string {
	if r.allowed != nil {
		return []string{"*"}
	}
	var domains []string
	for _, suffixes := range wire.Suffixes {
		domains = append(domains, suffixes...)
	}
	for _, e := range r.endpoints {
		domains = append(domains, e.host)
	}
	for name := range r.routes {
		if strings.Contains(name, ".") {
			domains = append(domains, name)
		}
	}
	slices.Sort(domains)
	return slices.Compact(domains)
}
