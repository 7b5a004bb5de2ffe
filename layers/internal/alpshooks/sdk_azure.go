//go:build go1.21

package alpshooks

import (
	"io"
	"net/http"
	"reflect"
	"slices"

	azpolicy "github.com/Azure/azure-sdk-for-go/sdk/azcore/policy"
)

// Every client's options have PerCallPolicies, which the clients that it makes inherit.
func init() {
	hasPolicies := func(t reflect.Type) bool {
		if t.Kind() != reflect.Pointer || t.Elem().Kind() != reflect.Struct {
			return false
		}
		policies, ok := t.Elem().FieldByName("PerCallPolicies")
		return ok && policies.Type == reflect.TypeOf([]azpolicy.Policy{})
	}
	adapters = append(adapters, func(function reflect.Value, build constructor) constructor {
		return changeArgument(function.Type(), build, hasPolicies, func(options reflect.Value) reflect.Value {
			changed := copyOf(options)
			policies := changed.Elem().FieldByName("PerCallPolicies").Addr().Interface().(*[]azpolicy.Policy)
			*policies = append(slices.Clip(*policies), azurePolicy{})
			return changed
		})
	})
}

type azurePolicy struct{}

func (azurePolicy) Do(sent *azpolicy.Request) (*http.Response, error) {
	if process.policy().coversRequest("azure", sent.Raw()) {
		return sent.Next()
	}
	request := requestOf("azure", sent.Raw(), func() []byte {
		if sent.Body() == nil {
			return nil
		}
		// A body that fails will fail again when it is sent.
		body, _ := io.ReadAll(io.LimitReader(sent.Body(), maxBody))
		_ = sent.RewindBody()
		return body
	})
	read := func(p *policy) call { return p.keepRequest(request, p.readAzureRequest(request)) }
	if message := process.refusal(read, false); message != "" {
		return process.policy().azureDenial(sent.Raw(), request, message), nil
	}
	return sent.Next()
}
