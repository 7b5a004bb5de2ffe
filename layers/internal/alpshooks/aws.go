//go:build go1.21

package alpshooks

// awsDenial is a service's own access-denied error.
type awsDenial struct {
	code, message string
	status        int
}

// requestID stands where a vendor would put its own, so that nobody asks it about a call that it never saw.
const requestID = "denied-by-alps"

// checkAWS serves both generations of the SDK. It returns nil if the call may go.
func checkAWS(service, operation, region string, parameters any, presigning bool) *awsDenial {
	// The SDK asks this for itself, in a goroutine that shows no caller. It tells only where the service is.
	if operation == "DescribeEndpoints" && (service == "DynamoDB" || service == "Timestream Write" || service == "Timestream Query") {
		return nil
	}
	to := callee{operation, service, region}
	if !presigning && process.policy().coversInput(to, parameters) {
		return nil
	}
	return refuseAWS(to, parameters, presigning)
}

func refuseAWS(to callee, parameters any, presigning bool) *awsDenial {
	message := process.refusal(func(p *policy) call {
		c := p.call("aws", to.service, to.operation, parameters)
		for i := range c.Needs {
			// A short name lies in the client's region.
			c.Needs[i].Region = firstOf(c.Needs[i].Region, to.region)
		}
		return p.keepInput(to, parameters, c)
	}, presigning)
	if message == "" {
		return nil
	}
	if s := process.policy().service("aws", to.service); s != nil {
		return &awsDenial{s.Denial.Code, message, s.Denial.Status}
	}
	return &awsDenial{"AccessDeniedException", message, 403}
}
