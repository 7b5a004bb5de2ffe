package catalog

import (
	"cmp"
	"slices"
	"strings"
)

// maxReadings bounds the texts that one template may stand for. Past it, the text is unknown.
const maxReadings = 256

// evaluator runs rules on one call's parameters. Real parameters are the case
// in which nothing is uncertain, so the agent and the analyzer share all of it.
type evaluator struct {
	request Value
	// concrete says that every text is literal, whatever characters it holds.
	concrete bool
	symbols  symbols
}

// scope is where a rule's paths start.
type scope struct {
	Member
	// groups is nil where the rule's expression found nothing.
	groups map[string]string
}

// outcome is one application of a rule.
type outcome struct {
	resource, entity string
	certain          bool
}

func (e *evaluator) apply(rule *Rule) []outcome {
	var outcomes []outcome
	members := []Member{{Value: e.request}}
	if rule.Each != "" {
		members = e.each(rule.Each)
	}
	for _, member := range members {
		at := scope{Member: member}
		applies := presenceOf(member.Value)
		if applies == Absent {
			continue
		}
		for _, condition := range rule.When {
			applies = min(applies, e.holds(at, condition))
		}
		for _, condition := range rule.Unless {
			applies = min(applies, Present-e.holds(at, condition))
		}
		if applies == Absent {
			continue
		}
		for _, found := range e.search(at, rule) {
			at.groups = found.groups
			for _, resource := range e.fill(at, rule.Resource) {
				for _, entity := range e.fill(at, rule.Entity) {
					outcomes = append(outcomes, outcome{cmp.Or(resource, rule.Default), entity, applies == Present && found.certain})
				}
			}
		}
	}
	return outcomes
}

func presenceOf(value Value) Presence {
	if value == nil {
		return Absent
	}
	return value.Presence()
}

func (e *evaluator) each(path string) []Member {
	found := []Member{{Value: e.request}}
	for step := range strings.SplitSeq(path, ".") {
		var next []Member
		for _, member := range found {
			switch {
			case presenceOf(member.Value) == Absent:
			case step == "*":
				next = append(next, member.Value.Members()...)
			default:
				next = append(next, Member{member.Key, member.Value.Field(step)})
			}
		}
		found = next
	}
	return found
}

// follow returns the value at a path without alternatives, and whether all of the way there is given.
func (e *evaluator) follow(at scope, path string) (Value, Presence) {
	value, presence := at.Value, Present
	for step := range strings.SplitSeq(path, ".") {
		switch step {
		case "@":
		case "@key":
			value = at.Key
		case "$":
			value = e.request
		case "-1":
			value = lastOf(value.Members())
		default:
			value = value.Field(step)
		}
		if presence = min(presence, presenceOf(value)); presence == Absent {
			return nil, Absent
		}
	}
	return value, presence
}

func lastOf(members []Member) Value {
	if len(members) == 0 {
		return nil
	}
	return members[len(members)-1].Value
}

// read returns each text that a path may give. The empty one means that it is not given.
func (e *evaluator) read(at scope, paths string) []string {
	if paths == "*" {
		return []string{e.unknown()}
	}
	var texts []string
	for path := range strings.SplitSeq(paths, "|") {
		if group, ok := strings.CutPrefix(path, "#"); ok {
			if at.groups == nil {
				return append(texts, e.unknown())
			}
			if at.groups[group] != "" {
				return append(texts, at.groups[group])
			}
			continue
		}
		value, presence := e.follow(at, path)
		if presence == Absent {
			continue
		}
		own := e.texts(value)
		settled := presence == Present && len(own) > 0 && !slices.Contains(own, "")
		texts = append(texts, slices.DeleteFunc(own, func(text string) bool { return text == "" })...)
		if settled {
			return texts
		}
	}
	return append(texts, "")
}

// unknown is a name that cannot be told: any in a permission, and in a need one that only "*" matches.
func (e *evaluator) unknown() string {
	if e.concrete {
		return ""
	}
	return wildcardText
}

func (e *evaluator) texts(value Value) []string {
	if literal, ok := value.(tree); ok && e.concrete {
		if text, ok := literal.text(); ok {
			return []string{text}
		}
		return nil
	}
	var texts []string
	for _, pattern := range value.Patterns() {
		texts = append(texts, e.symbols.hide(pattern))
	}
	return texts
}

func (e *evaluator) uncertain(text string) bool { return !e.concrete && hasSymbol(text) }

// holds answers a condition: Absent is no and Present is yes.
func (e *evaluator) holds(at scope, condition string) Presence {
	paths, want, compares := strings.Cut(condition, "=")
	if !compares {
		given := Absent
		for path := range strings.SplitSeq(paths, "|") {
			given = max(given, e.given(at, path))
		}
		return given
	}
	lowest, highest := Present, Absent
	for _, text := range e.read(at, paths) {
		answer := Absent
		if e.uncertain(text) {
			answer = Maybe
		} else if strings.EqualFold(text, want) {
			answer = Present
		}
		lowest, highest = min(lowest, answer), max(highest, answer)
	}
	if lowest != highest {
		return Maybe
	}
	return lowest
}

// given counts an empty text as not given, because some SDKs do not send one.
func (e *evaluator) given(at scope, path string) Presence {
	value, presence := e.follow(at, path)
	if presence == Absent {
		return Absent
	}
	if texts := e.texts(value); slices.Contains(texts, "") {
		if len(texts) == 1 {
			return Absent
		}
		return Maybe
	}
	return presence
}

// fill returns each text that a template may give.
func (e *evaluator) fill(at scope, template string) []string {
	texts, mayBeEmpty := []string{""}, false
	for template != "" {
		literal, rest, hasPath := strings.Cut(template, "{")
		readings := []string{""}
		if template = ""; hasPath {
			var path string
			path, template, _ = strings.Cut(rest, "}")
			readings = e.read(at, path)
		}
		if len(readings) == 1 && len(texts) == 1 && (readings[0] != "" || !hasPath) {
			texts[0] += literal + readings[0]
			continue
		}
		var longer []string
		for _, reading := range readings {
			if hasPath && reading == "" {
				mayBeEmpty = true
				continue
			}
			for _, text := range texts {
				longer = append(longer, text+literal+reading)
			}
		}
		if texts = longer; len(texts) > maxReadings {
			return []string{wildcardText}
		}
	}
	if mayBeEmpty && !slices.Contains(texts, wildcardText) {
		texts = append(texts, "")
	}
	return texts
}
