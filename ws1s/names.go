package ws1s

import (
	"strconv"
	"strings"
	"unicode"
)

// A namer tells apart the things of one name in one text: the second "x" is x#2.
// No other name prints like that, since one with a # is quoted. The zero namer
// is ready.
type namer struct {
	texts map[*node]string
	count map[string]int      // by name: how many texts were made for it
	spare map[string][]string // by name: the texts that were released
}

// variable returns the text for v.
func (m *namer) variable(v *node) string { return m.name(v, v.Name()) }

func (m *namer) name(thing *node, name string) string {
	text, ok := m.texts[thing]
	if ok {
		return text
	}
	if m.texts == nil {
		m.texts, m.count, m.spare = map[*node]string{}, map[string]int{}, map[string][]string{}
	}
	if spare := m.spare[name]; len(spare) > 0 {
		text, m.spare[name] = spare[len(spare)-1], spare[:len(spare)-1]
	} else {
		m.count[name]++
		text = quoteName(name)
		if m.count[name] > 1 {
			text += "#" + strconv.Itoa(m.count[name])
		}
	}
	m.texts[thing] = text
	return text
}

// knows reports whether v has a text.
func (m *namer) knows(v *node) bool {
	_, ok := m.texts[v]
	return ok
}

// release lets another variable have the text of v, whose scope has ended.
func (m *namer) release(v *node) {
	m.spare[v.Name()] = append(m.spare[v.Name()], m.texts[v])
	delete(m.texts, v)
}

// distinctNames returns a different name for each of vars, for where names are
// not quoted. The first variable of each name keeps it.
func distinctNames(vars Vars) []string {
	names := make([]string, len(vars))
	taken, count := map[string]bool{}, map[string]int{}
	for i, v := range vars {
		names[i] = strings.ToValidUTF8(v.Name(), "\uFFFD") // as JSON writes it
		taken[names[i]] = true
	}
	for i, name := range names {
		count[name]++
		for count[name] > 1 && taken[names[i]] {
			names[i] = name + "#" + strconv.Itoa(count[name])
			if taken[names[i]] {
				count[name]++
			}
		}
		taken[names[i]] = true
	}
	return names
}

// quoteName keeps a name from being read as syntax.
func quoteName(name string) string {
	for i, r := range name {
		if !unicode.IsLetter(r) && !strings.ContainsRune("_$@'", r) && (i == 0 || !unicode.IsDigit(r)) {
			return strconv.Quote(name)
		}
	}
	if name == "" || name == "true" || name == "false" {
		return strconv.Quote(name)
	}
	return name
}
