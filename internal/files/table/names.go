package table

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/unicode/norm"
)

// Key returns what is left of a column's or setting's name without letter case, spaces, hyphens and underscores.
func Key(name string) string {
	return strings.Map(func(r rune) rune {
		if isFiller(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}

func isFiller(r rune) bool { return r == '_' || r == '-' || unicode.IsSpace(r) }

// SameKey reports whether two names have the same Key. It builds neither, because every heading meets every column.
func SameKey(a, b string) bool {
	for {
		a, b = strings.TrimLeftFunc(a, isFiller), strings.TrimLeftFunc(b, isFiller)
		if a == "" || b == "" {
			return a == b
		}
		first, firstSize := utf8.DecodeRuneInString(a)
		second, secondSize := utf8.DecodeRuneInString(b)
		if unicode.ToLower(first) != unicode.ToLower(second) {
			return false
		}
		a, b = a[firstSize:], b[secondSize:]
	}
}

// HasKey reports whether one of some names has the same Key as name.
func HasKey(names []string, name string) bool {
	return slices.ContainsFunc(names, func(known string) bool { return SameKey(known, name) })
}

// Wildcard returns the test for a pattern in which * is any text and ? any one character, in any letter case.
func Wildcard(pattern string) func(string) bool {
	pattern = regexp.QuoteMeta(strings.ToValidUTF8(Fold(pattern), "?"))
	matcher, err := regexp.Compile("(?s)^" + strings.NewReplacer(`\*`, ".*", `\?`, ".").Replace(pattern) + "$")
	return func(name string) bool { return err == nil && matcher.MatchString(Fold(name)) }
}

// Fold returns a user's own name without letter case, and with one way to write each accent and space.
func Fold(name string) string {
	return strings.ToLower(strings.Join(strings.Fields(norm.NFKC.String(name)), " "))
}

// SplitUnit parts a heading such as "MaxProd [MW]" or "Time (UTC)" into the name and the text in brackets.
func SplitUnit(heading string) (name, unit string) {
	for _, pair := range []string{"[]", "()"} {
		if open := strings.LastIndexByte(heading, pair[0]); open > 0 && heading[len(heading)-1] == pair[1] {
			return trim(heading[:open]), trim(heading[open+1 : len(heading)-1])
		}
	}
	return heading, ""
}

// switchPrefix begins so many names that it makes none alike.
const switchPrefix = "penable"

// Nearest returns the known name that name is likely a slip for, or "" if none is close.
func Nearest(name string, known []string) string {
	best, distance := closest(name, known)
	if length := len([]rune(strings.TrimPrefix(Key(name), switchPrefix))); distance > min(3, (length+2)/4) {
		return ""
	}
	return best
}

// Suggest returns the end of a message that offers the known name nearest to name. Only a switch must be close.
func Suggest(name string, known []string) string {
	best, _ := closest(name, known)
	if best == "" || strings.HasPrefix(Key(name), switchPrefix) && Nearest(name, known) == "" {
		return ""
	}
	return "; the nearest is " + Quote(best)
}

func closest(name string, known []string) (best string, distance int) {
	const longest = 100 // the distance takes quadratic time
	short := func(s string) string { return Key(s[:min(len(s), longest)]) }
	key := short(name)
	distance = 2 * longest
	for _, candidate := range known {
		if d := levenshtein.ComputeDistance(key, short(candidate)); d < distance {
			best, distance = candidate, d
		}
	}
	return best, distance
}
