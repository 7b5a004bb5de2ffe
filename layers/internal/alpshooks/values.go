//go:build go1.21

package alpshooks

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
)

// A call's parameters are read by reflection: an SDK's input structure, a protocol buffer
// message or decoded JSON. The zero reflect.Value is a parameter that is not given.

// fold drops case and punctuation, in which the SDKs' names differ.
func fold(text string) string {
	return strings.Map(func(r rune) rune {
		if r == '-' || r == '_' || r == ' ' || r == '.' {
			return -1
		}
		return r
	}, strings.ToLower(text))
}

// given follows pointers and interfaces.
func given(value reflect.Value) reflect.Value {
	for value.Kind() == reflect.Pointer || value.Kind() == reflect.Interface {
		value = value.Elem()
	}
	if kind := value.Kind(); (kind == reflect.Slice || kind == reflect.Map) && value.IsNil() {
		return reflect.Value{}
	}
	return value
}

type fieldKey struct {
	structure reflect.Type
	name      string
}

// fieldPlace is a field of that name, or else the oneof fields, which may each hold one.
type fieldPlace struct {
	structure reflect.Type
	index     int
	oneofs    []int
}

var fieldPlaces memo[fieldKey, *fieldPlace]

func placeOf(structure reflect.Type, name string) *fieldPlace {
	return fieldPlaces.get(fieldKey{structure, name}, func() *fieldPlace {
		// AWS spells a union's member as a type of its own, such as SourceMemberS3Object.
		_, variant, _ := strings.Cut(structure.Name(), "Member")
		place := &fieldPlace{structure: structure, index: -1}
		for i := 0; i < structure.NumField(); i++ {
			switch f := structure.Field(i); {
			case !f.IsExported():
			case fold(f.Name) == fold(name), f.Name == "Value" && fold(variant) == fold(name):
				return &fieldPlace{structure: structure, index: i}
			case f.Tag.Get("protobuf_oneof") != "":
				place.oneofs = append(place.oneofs, i)
			}
		}
		return place
	})
}

// step is one name in a path. It keeps its place in the structure that it last met.
type step struct {
	name string
	last atomic.Pointer[fieldPlace]
}

func (s *step) field(value reflect.Value) reflect.Value {
	if value.Kind() != reflect.Struct {
		return entry(value, s.name)
	}
	place := s.last.Load()
	if place == nil || place.structure != value.Type() {
		place = placeOf(value.Type(), s.name)
		s.last.Store(place)
	}
	// Without a pointer, an SDK cannot tell a zero from nothing, and does not send it.
	if place.index >= 0 {
		if found := value.Field(place.index); !found.IsZero() {
			return given(found)
		}
	}
	for _, at := range place.oneofs {
		if choice := given(value.Field(at)); choice.Kind() == reflect.Struct && placeOf(choice.Type(), s.name).index == 0 {
			return given(choice.Field(0))
		}
	}
	return reflect.Value{}
}

func field(value reflect.Value, name string) reflect.Value { return (&step{name: name}).field(value) }

// entry reads from a map or a list.
func entry(value reflect.Value, name string) reflect.Value {
	if value.Kind() == reflect.Map && value.CanInterface() {
		if decoded, ok := value.Interface().(map[string]any); ok {
			return given(reflect.ValueOf(decoded[name]))
		}
	}
	if value.Kind() == reflect.Map && value.Type().Key().Kind() == reflect.String {
		return given(value.MapIndex(reflect.ValueOf(name).Convert(value.Type().Key())))
	}
	if name == "-1" && value.Kind() == reflect.Slice && value.Len() > 0 {
		return given(value.Index(value.Len() - 1))
	}
	return reflect.Value{}
}

// member is an entry of a map, or an element of a list, which has no key.
type member struct{ key, value reflect.Value }

func appendMembers(members []member, value reflect.Value) []member {
	switch {
	case value.Kind() == reflect.Slice && value.Type().Elem().Kind() != reflect.Uint8:
		for i := 0; i < value.Len(); i++ {
			members = append(members, member{value: given(value.Index(i))})
		}
	case value.Kind() == reflect.Map:
		keys := value.MapKeys()
		slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(a.String(), b.String()) })
		for _, key := range keys {
			members = append(members, member{key, given(value.MapIndex(key))})
		}
	}
	return members
}

// textOf returns nothing for a structure, list or map.
func textOf(value reflect.Value) string {
	switch {
	case value.Kind() == reflect.String:
		return value.String()
	case value.Kind() == reflect.Bool, value.CanInt(), value.CanUint(), value.CanFloat():
		// An enumeration gives its name.
		return fmt.Sprint(value.Interface())
	}
	return ""
}
