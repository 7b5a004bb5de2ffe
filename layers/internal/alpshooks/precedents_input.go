//go:build go1.21

package alpshooks

import (
	"reflect"
	"slices"
	"strings"
)

// callee is what an adapter knows of a call besides its input.
type callee struct{ operation, service, region string }

// inputPrecedent is a precedent for an SDK's input structure.
type inputPrecedent struct {
	callee
	structure reflect.Type
	fields    []fieldReading
}

// fieldReading has no text for a field that is not given. That of an open one is what a name must start with.
type fieldReading struct {
	index           int
	text            string
	isGiven, isOpen bool
}

func (p *policy) coversInput(to callee, input any) bool {
	for i := range p.inputs.places {
		precedent := p.inputs.places[i].Load()
		if precedent == nil {
			break
		}
		if precedent.operation == to.operation && precedent.service == to.service && precedent.region == to.region &&
			precedent.structure == reflect.TypeOf(input) && precedent.matches(reflect.ValueOf(input).Elem()) {
			return true
		}
	}
	return false
}

func (p *inputPrecedent) matches(input reflect.Value) bool {
	for i := 0; i < len(p.fields) && input.IsValid(); i++ {
		wanted := &p.fields[i]
		value := input.Field(wanted.index)
		if !wanted.isGiven {
			if !value.IsZero() {
				return false
			}
		} else if text := textIn(value); text == "" || text != wanted.text && (!wanted.isOpen || !strings.HasPrefix(text, wanted.text)) {
			return false
		}
	}
	return input.IsValid()
}

// textIn reads a string, or a pointer to one.
func textIn(value reflect.Value) string {
	if value.Kind() == reflect.Pointer {
		value = value.Elem()
	}
	if value.Kind() != reflect.String {
		return ""
	}
	return value.String()
}

// keepInput keeps the call if it is allowed and can be a precedent. It returns the call.
func (p *policy) keepInput(to callee, input any, c call) call {
	value := reflect.ValueOf(input)
	if c.rules == nil || c.rules.inputs == nil || value.Kind() != reflect.Pointer || value.Elem().Kind() != reflect.Struct {
		return c
	}
	made, name := inputPrecedent{callee: to, structure: value.Type()}, ""
	for parameter, isOpen := range c.rules.inputs {
		place := placeOf(value.Type().Elem(), parameter)
		if len(place.oneofs) > 0 {
			return c
		} else if place.index < 0 {
			continue
		}
		found := value.Elem().Field(place.index)
		reading := fieldReading{place.index, textIn(found), !found.IsZero(), isOpen && !found.IsZero()}
		if reading.isGiven && reading.text == "" {
			return c
		}
		if reading.isOpen {
			name = reading.text
		}
		made.fields = append(made.fields, reading)
	}
	start, ok := p.openStart(&c, name)
	if !ok {
		return c
	}
	if at := slices.IndexFunc(made.fields, func(reading fieldReading) bool { return reading.isOpen }); at >= 0 {
		made.fields[at].text = start
	}
	kept := made
	p.inputs.add(&kept)
	return c
}

// findInputs leaves an operation without inputs if its rules read parameters that they do not name.
func (o *operation) findInputs() {
	inputs := map[string]bool{}
	var entities []string
	for i := range o.Rules {
		r := &o.Rules[i]
		if len(r.Each.steps) > 0 && strings.ContainsAny(r.Each.steps[0].name, "*@$") {
			return
		}
		read := append(paths{r.Each}, r.From...)
		for _, c := range append(slices.Clip(r.When), r.Unless...) {
			read = append(read, c.paths...)
		}
		pieces := r.Resource.pieces
		if name := r.Entity.onlyName(); name != "" && r.Each.steps == nil {
			entities = append(entities, name)
		} else {
			pieces = append(slices.Clip(pieces), r.Entity.pieces...)
		}
		for _, piece := range pieces {
			read = append(read, piece.paths...)
		}
		for _, one := range read {
			for at := range one.steps {
				inputs[one.steps[at].name] = false
			}
		}
	}
	for _, name := range entities {
		if _, isRead := inputs[name]; !isRead {
			inputs[name] = name == entities[0]
		}
	}
	o.inputs = inputs
}
