package publisher

import (
	"cmp"
	"context"
	"encoding/json"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/alps-project/alps/analyzer"
	"github.com/alps-project/alps/controlplane/internal/analysis"
	"github.com/alps-project/alps/pkg/api"
)

// CodeChanged applies the approval rule to a function's deployed package. Empty entry and handler mean those in force.
// [api.Invalid] and [api.TooLarge] say that this package can never be analysed.
func (p Publisher) CodeChanged(ctx context.Context, name string, deployed io.Reader, entry, handler string) (api.Published, error) {
	release, err := p.Release(name, "")
	if err != nil {
		return api.Published{}, err
	}
	var before analyzer.Function
	if err := json.Unmarshal(release.Analysis, &before); err != nil {
		return api.Published{}, err
	}
	if entry == "" {
		entry, handler = strings.TrimPrefix(before.Entry, release.Root+"/"), cmp.Or(handler, before.Handler)
	}
	// A package seldom holds alps.yaml or its deployment files, so what they said still stands.
	// Losing a grant would look like a narrowing, and break calls with nobody's approval.
	result, err := p.Runner.Run(ctx, deployed, analysis.Request{
		PublishOptions: api.PublishOptions{Entry: entry, Handler: handler}, Rules: release.Rules, KnownAs: before.Name, Deployed: true,
	})
	if err != nil {
		return api.Published{}, err
	}
	candidate := candidateOf(name, result.Functions[0], result.Rules)
	candidate.Pinned, candidate.Hold = release.Allowlist.Pinned, true
	after, env := &candidate.Analysis, map[string]string{}
	maps.Copy(env, after.Env)
	maps.Copy(env, before.Env)
	after.Env, after.Deployment = env, cmp.Or(before.Deployment, after.Deployment)
	keepLayers(after, before, release.Root)
	return p.Publish(ctx, "(watcher)", candidate)
}

// inLayer matches the folders in which Lambda looks for a layer's code.
var inLayer = regexp.MustCompile(`^(.+/)?(nodejs|python)/`)

// keepLayers gives after the permissions that before had from code outside its root, which a package does not hold.
// Their sites are spelled from the package, so that they still lie outside it at the next change.
func keepLayers(after *analyzer.Function, before analyzer.Function, root string) {
	if after.Defaults == nil {
		after.Defaults = map[string]string{}
	}
	for _, permission := range before.Permissions {
		var sites []analyzer.Site
		for _, site := range permission.Sites {
			if file, outside := fromPackage(site.File, root, before.Entry); outside {
				sites = append(sites, analyzer.Site{File: file, Line: site.Line})
			}
		}
		if len(sites) == 0 {
			continue
		}
		at := slices.IndexFunc(after.Permissions, func(p analyzer.Permission) bool { return p.Permission == permission.Permission })
		if at < 0 {
			at, after.Permissions = len(after.Permissions), append(after.Permissions, analyzer.Permission{Permission: permission.Permission})
		}
		after.Permissions[at].Sites = append(after.Permissions[at].Sites, sites...)
		for _, name := range permission.Variables() {
			if fallback, had := before.Defaults[name]; had && after.Defaults[name] == "" {
				after.Defaults[name] = fallback
			}
		}
	}
}

// fromPackage returns the path from root to a file of source that is not deployed with it.
func fromPackage(file, root, entry string) (_ string, outside bool) {
	switch name := strings.ToLower(file); {
	case name == "alps.yaml", name == "alps.yml":
		return "", false // the rules are applied anew
	case root != "." && root != "":
		return strings.Repeat("../", strings.Count(root, "/")+1) + file, !strings.HasPrefix(file, root+"/")
	}
	layer := inLayer.FindString(file)
	return file, strings.HasPrefix(file, "../") || layer != "" && !strings.HasPrefix(entry, layer)
}
