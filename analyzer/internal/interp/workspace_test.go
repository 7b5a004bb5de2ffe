package interp

import (
	"encoding/json"
	"fmt"
	"testing"
)

func TestLaterAnalysesLeaveAReportAlone(t *testing.T) {
	analyze := func(queue int) *Report {
		report, err := NewProject(project(map[string]string{
			"a.js": sendJS + fmt.Sprintf("exports.main = () => send(process.env.Q%d || 'q%[1]d');", queue),
		})).Analyze(Target{Entry: "a.js", Handler: "main", CallPaths: true})
		if err != nil || len(report.Permissions) != 1 {
			t.Fatalf("%+v, %v", report, err)
		}
		return report
	}
	var reports []*Report
	var before []string
	for queue := range 5 {
		reports = append(reports, analyze(queue))
		text, _ := json.Marshal(reports[queue])
		before = append(before, string(text))
	}
	for queue, report := range reports {
		kept, _ := json.Marshal(report)
		again, _ := json.Marshal(analyze(queue))
		if string(kept) != before[queue] || string(again) != before[queue] {
			t.Errorf("first %s\nkept  %s\nagain %s", before[queue], kept, again)
		}
	}
}
