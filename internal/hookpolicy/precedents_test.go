package hookpolicy

import (
	"strings"
	"testing"

	"github.com/alps-project/alps/pkg/allowlist"
	"github.com/alps-project/alps/pkg/catalog"
)

func TestNoPlainNameChoosesARouteByItsParts(t *testing.T) {
	mixed := 0
	for _, vendor := range []allowlist.Vendor{allowlist.GCP, allowlist.Azure} {
		for _, outline := range catalog.Outlines(vendor) {
			for _, o := range catalog.Lookup(vendor, outline.Name).Operations {
				for _, r := range routesOf(o) {
					if segment := r.lastSegment; strings.Contains(segment, "*") && segment != "*" && segment != "**" {
						if mixed++; !strings.ContainsAny(segment, ":(") {
							t.Errorf("%s %s ends in %q, which a name without a colon or bracket can match", r.Service, r.Operation, segment)
						}
					}
				}
			}
		}
	}
	if mixed == 0 {
		t.Fatal("no route mixes text with a wildcard")
	}
}
