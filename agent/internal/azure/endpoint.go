package azure

import (
	"net"
	"net/http"
	"strings"

	"github.com/alps-project/alps/agent/internal/wire"
	"github.com/alps-project/alps/internal/recent"
	"github.com/alps-project/alps/pkg/allowlist"
	"github.com/alps-project/alps/pkg/catalog"
)

// endpoint is what a request's host says.
type endpoint struct {
	host    string
	service *catalog.Service
	// account is empty where the host does not tell it.
	account string
	// accountInPath is true for a storage emulator, which is reached by a name of its machine.
	accountInPath bool
}

// serviceAt returns the service of a host such as shop.blob.core.windows.net, or nil.
func serviceAt(host string) *catalog.Service {
	_, domain, _ := strings.Cut(host, ".")
	return servicesOfDomains.Of(domain, func(domain string) *catalog.Service {
		if services := catalog.ByHost(allowlist.Azure, domain); len(services) > 0 {
			return services[0]
		}
		return nil
	})
}

var servicesOfDomains recent.Results[*catalog.Service]

func endpointOf(r *wire.Request) endpoint {
	e := endpoint{host: r.Host, service: serviceAt(r.Host)}
	switch {
	case e.service == nil:
		e.service = serviceNamed(guessService(r.HTTP))
		local := net.ParseIP(r.Host) != nil || !strings.Contains(r.Host, ".") || r.Host == "host.docker.internal"
		e.accountInPath = local && e.service.Name != cosmos
	case e.service.Name == cosmos:
		// A regional host adds the region to the account's name, and both may have hyphens.
	case e.service.Name == keyVault || e.service.Name == serviceBus:
		e.account, _, _ = strings.Cut(r.Host, ".")
	default:
		e.account, _, _ = strings.Cut(r.Host, ".")
		e.account = storageAccount(e.account)
	}
	return e
}

// storageAccount removes what marks one of an account's other endpoints. The name itself has no hyphen.
func storageAccount(label string) string {
	for _, suffix := range []string{"-microsoftrouting", "-internetrouting", "-secondary"} {
		label = strings.TrimSuffix(label, suffix)
	}
	return label
}

// guessService serves an emulator or a custom domain. Only the SDK tells a queue's URLs from a container's.
func guessService(r *http.Request) string {
	switch agent := strings.ToLower(r.UserAgent()); {
	case signedForCosmos(r):
		return cosmos
	case r.Header["Dataserviceversion"] != nil || strings.Contains(agent, "tables/"):
		return table
	case strings.Contains(agent, "queue/"):
		return queue
	}
	return blob
}

func signedForCosmos(r *http.Request) bool {
	authorization := strings.ToLower(r.Header.Get("Authorization"))
	return strings.HasPrefix(authorization, "type%3d") || strings.HasPrefix(authorization, "type=")
}
