package gcp

import (
	"slices"
	"strings"

	"github.com/alps-project/alps/agent/internal/wire"
	"github.com/alps-project/alps/internal/recent"
	"github.com/alps-project/alps/pkg/allowlist"
	"github.com/alps-project/alps/pkg/catalog"
)

const (
	apiDomain = "googleapis.com"
	// sharedAPI is the host at which the older APIs answer, each under a path of its own.
	sharedAPI = "www"
	// customAPI stands for an emulator or another endpoint override, which may serve any API.
	customAPI = "custom"

	storageJSON = "storage"
	storageXML  = "storage-xml"
)

var storageLabels = []string{"storage", "storage-download", "storage-upload", "commondatastorage"}

// host is what a host name says.
type host struct {
	name string
	// api is the label that names the API, such as "pubsub".
	api string
	// bucket is set for a host such as BUCKET.storage.googleapis.com.
	bucket string
	// isFunction marks the URL of a function or a Cloud Run service.
	isFunction bool
}

func hostOf(r *wire.Request) host {
	if r.Custom {
		return host{name: r.Host, api: customAPI}
	}
	return hosts.Of(r.Host, parseHost)
}

var (
	hosts          recent.Results[host]
	servicesOfAPIs recent.Results[[][]*catalog.Service]
)

func parseHost(name string) host {
	if !wire.Under(name, apiDomain) {
		return host{name: name, isFunction: true}
	}
	stem := strings.TrimSuffix(strings.TrimSuffix(name, apiDomain), ".")
	stem = strings.TrimSuffix(stem, ".mtls")
	labels := strings.Split(stem, ".")
	last := len(labels) - 1
	if slices.Contains(storageLabels, labels[last]) {
		return host{name: name, api: "storage", bucket: strings.Join(labels[:last], ".")}
	}
	words := strings.Split(labels[0], "-")
	switch {
	case last == 0: // API, or REGION-API
		return host{name: name, api: words[len(words)-1]}
	case last == 1 && labels[1] == "p", last == 2 && labels[2] == "rep": // API-ENDPOINT.p and API.REGION.rep
		return host{name: name, api: words[0]}
	}
	// Users choose the labels on the left, so those of an unknown form name no API.
	return host{name: name, api: stem}
}

// emulated are the services that have an emulator variable. At a custom host they are tried first.
var emulated = []string{storageJSON, "pubsub", "firestore", "datastore", "bigquery"}

// services returns the catalog's services that answer at the host, in groups to try in turn.
// Storage's XML API comes last, because any path is one of its routes.
func (h host) services() [][]*catalog.Service { return servicesOfAPIs.Of(h.api, servicesOf) }

func servicesOf(api string) [][]*catalog.Service {
	var groups [][]*catalog.Service
	one := func(name string) []*catalog.Service { return []*catalog.Service{catalog.Lookup(allowlist.GCP, name)} }
	switch {
	case api == customAPI:
		for _, name := range slices.Concat(emulated, catalog.Services(allowlist.GCP)) {
			if name != storageXML {
				groups = append(groups, one(name))
			}
		}
	case api == "storage":
		groups = append(groups, one(storageJSON), one("storage-grpc"))
	case strings.Contains(api, "."):
		return nil
	default:
		if services := catalog.ByHost(allowlist.GCP, api); len(services) > 0 {
			return append(groups, services)
		}
		return nil
	}
	return append(groups, one(storageXML))
}
