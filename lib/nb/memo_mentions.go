package nb

import (
	"fmt"
	"reflect"
	"strings"
	"unicode"
)

// maxMentionedStrings bounds the time spent on looking for files in an argument full of text.
const maxMentionedStrings = 10_000

// mentions is what a call refers to beyond the text of its function. A generic
// function, or one that takes an interface, does not name the types that it works on.
type mentions struct {
	types map[reflect.Type]uint64
	// layouts describes the types in order, as those declared inside a function are in no key otherwise.
	layouts []byte
	// names and packages are where the types, and so their methods, are declared.
	names, packages []string
	// strings may be the paths of files.
	strings []string
}

// addType notes a type and those that it is made of, and returns its number, from 1.
func (m *mentions) addType(t reflect.Type) uint64 {
	if m.types[t] != 0 {
		return m.types[t]
	}
	if m.types == nil {
		m.types = map[reflect.Type]uint64{}
	}
	m.types[t] = uint64(len(m.types)) + 1
	m.layouts = fmt.Appendln(m.layouts, t, t.Kind(), t.PkgPath())
	if path := t.PkgPath(); path != "" && path != "main" {
		m.packages = append(m.packages, path)
	}
	for _, qualified := range strings.Split(t.String(), ".")[1:] {
		end := strings.IndexFunc(qualified+" ", func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) })
		m.names = append(m.names, qualified[:end])
	}

	part := func(label string, t reflect.Type) {
		number := m.addType(t)
		m.layouts = fmt.Appendln(m.layouts, label, number)
	}
	switch t.Kind() {
	case reflect.Struct:
		for i := range t.NumField() {
			field := t.Field(i)
			part(fmt.Sprintf("%s %t %q", field.Name, field.Anonymous, field.Tag), field.Type)
		}
	case reflect.Map:
		part("key", t.Key())
		part("value", t.Elem())
	case reflect.Array:
		part(fmt.Sprint(t.Len()), t.Elem())
	case reflect.Pointer, reflect.Slice:
		part("element", t.Elem())
	}
	return m.types[t]
}

func (m *mentions) addString(s string) {
	if len(m.strings) < maxMentionedStrings {
		m.strings = append(m.strings, s)
	}
}
