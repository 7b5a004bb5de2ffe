package changes

import (
	"fmt"
	"strings"

	"github.com/alps-project/alps/analyzer"
	"github.com/alps-project/alps/internal/printable"
)

// row is one permission that is added (+), removed (-) or kept in a narrower form (~).
type row struct{ sign, action, resource, site string }

func (c Change) rows() []row {
	var rows []row
	for _, p := range c.Added {
		rows = append(rows, rowOf("+", p, c.After))
	}
	for _, p := range c.Removed {
		rows = append(rows, rowOf("-", p, c.Before))
	}
	for _, p := range c.Kept {
		rows = append(rows, rowOf("~", p, c.After))
	}
	return rows
}

func rowOf(sign string, p analyzer.Permission, values map[string]string) row {
	r := row{sign: sign, action: p.Action, resource: strings.TrimSpace(string(p.Resource + " " + p.Entity))}
	if place := strings.TrimSpace(string(p.Account + " " + p.Region)); place != "" {
		r.resource += " in " + place
	}
	for _, name := range p.Variables() {
		if value, ok := values[name]; ok {
			r.resource += ", " + name + "=" + value
		}
	}
	if len(p.Sites) > 0 {
		r.site = p.Sites[0].String()
	}
	return r
}

func (c Change) note() string {
	if c.Note == "" {
		return ""
	}
	return " (" + c.Note + ")"
}

func summary(changes []Change) string {
	added, removed := 0, 0
	for _, change := range changes {
		added, removed = added+len(change.Added), removed+len(change.Removed)
	}
	switch {
	case added > 0:
		return fmt.Sprintf("Permissions widen: %d added, %d removed", added, removed)
	case removed > 0:
		return fmt.Sprintf("Permissions narrow: %d removed", removed)
	case len(changes) > 0:
		return "No change in the code that could be analysed"
	}
	return "Permissions do not change"
}

// Text writes the changes for a terminal.
func Text(changes []Change) string {
	var out strings.Builder
	for _, change := range changes {
		fmt.Fprintln(&out, printable.Text(change.Function+change.note()))
		for _, r := range change.rows() {
			fmt.Fprintln(&out, printable.Text(fmt.Sprintf("  %s %s on %s  (%s)", r.sign, r.action, r.resource, r.site)))
		}
		fmt.Fprintln(&out)
	}
	return out.String() + summary(changes) + "\n"
}

// Markdown writes the changes as a comment for a pull request.
func Markdown(changes []Change) string {
	var out strings.Builder
	fmt.Fprintf(&out, "### %s\n", summary(changes))
	for _, change := range changes {
		fmt.Fprintf(&out, "\n%s%s\n", code(change.Function), change.note())
		for i, r := range change.rows() {
			if i == 0 {
				out.WriteString("\n| | Action | Resource | Needed at |\n|---|---|---|---|\n")
			}
			verb := map[string]string{"+": "**added**", "-": "removed", "~": "narrowed to"}[r.sign]
			fmt.Fprintf(&out, "| %s | %s | %s | %s |\n", verb, cell(r.action), cell(r.resource), cell(r.site))
		}
	}
	return out.String()
}

// code returns a code span, inside which a name cannot make a link, a mention or HTML.
func code(text string) string {
	// A backtick is spelled as an escape, so that nothing can end the span.
	return "`" + strings.ReplaceAll(printable.Text(text), "`", `\x60`) + "`"
}

// cell is code for a table, which a pipe would divide even inside a span.
func cell(text string) string { return code(strings.ReplaceAll(text, "|", `\x7c`)) }
