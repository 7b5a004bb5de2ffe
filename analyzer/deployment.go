package analyzer

import (
	"maps"
	"regexp"
	"strings"

	"github.com/alps-project/alps/analyzer/internal/discover"
	"github.com/alps-project/alps/analyzer/internal/discover/declared"
	"github.com/alps-project/alps/analyzer/internal/discover/document"
	"github.com/alps-project/alps/analyzer/internal/interp"
)

// credential matches connection strings, signed URLs and keys, which no output may hold.
var credential = regexp.MustCompile(`(?i)(key|signature|password|pwd|secret|token|\bsig)\s*=|://[^/\s]*:[^/\s]*@|-----BEGIN`)

func holdsCredential(text string) bool {
	return (strings.ContainsAny(text, "=@") || strings.Contains(text, "-----")) && credential.MatchString(text)
}

// publicValues returns the values that files give the function's variables, apart from credentials.
func publicValues(found *discover.Function) map[string]document.Value {
	values := found.Variables()
	maps.DeleteFunc(values, func(_ string, value document.Value) bool { return holdsCredential(string(value.Pattern())) })
	return values
}

// knownValues returns those of the public values that are known in full.
func knownValues(values map[string]document.Value) map[string]string {
	texts := map[string]string{}
	for name, value := range values {
		if text, known := value.Text(); known {
			texts[name] = text
		}
	}
	return texts
}

// describeDeployment fills in Env and Deployment, for the variables that the permissions use.
func (f *Function) describeDeployment(found *discover.Function, values map[string]document.Value) {
	f.Env = map[string]string{}
	references := map[string]Reference{}
	for _, name := range f.variables() {
		value, ok := values[name]
		if !ok {
			continue
		}
		text, known := value.Text()
		if known {
			f.Env[name] = text
		}
		if !known || value.ID != "" || len(value.Assumes) > 0 {
			references[name] = referenceTo(value)
		}
	}
	if found.Format == "" {
		return
	}
	f.Deployment = &Deployment{
		Format: found.Format, Site: Site(found.Position), Vendor: found.Vendor, Runtime: found.Runtime,
		Reference: referenceTo(found.Deployed), Variables: references,
	}
	for _, trigger := range found.Triggers {
		f.Deployment.Triggers = append(f.Deployment.Triggers, triggerOf(trigger))
	}
	if !found.HasUnnamedBucket() {
		return
	}
	for i, finding := range f.Findings {
		if finding.Code == interp.DynamicResource {
			f.Findings[i].Hint += "; if it is the trigger's bucket, give the function a variable with the same value, or fix the name with --stage or --param"
		}
	}
}

func referenceTo(value document.Value) Reference {
	return Reference{Name: value.Pattern(), ID: value.ID, Assumes: value.Assumes}
}

func triggerOf(declaration declared.Trigger) Trigger {
	trigger := Trigger{Kind: declaration.Kind, Service: declaration.Service, Key: declaration.Key, Relayed: declaration.Relayed}
	if declaration.Service != "" {
		source := referenceTo(declaration.Source)
		source.Name = declaration.SourceName()
		trigger.Source = &source
	}
	return trigger
}
