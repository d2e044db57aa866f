package data

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gridplan/gridplan/internal/files/table"
)

// names are the things that one table lists and others refer to.
type names struct {
	// what says where they are listed, as in "a bus of Power_BusInfo".
	what string
	list []string
	// excluded are the names of rows that are marked in excl.
	excluded map[string]bool
	// incomplete is set when the table could not be read, so that references to it are not blamed too.
	incomplete bool

	exact, folded map[string]int
	suggestions   int
}

func newNames(what string, list ...string) *names {
	n := &names{what: what, excluded: map[string]bool{}, exact: map[string]int{}, folded: map[string]int{}}
	for _, name := range list {
		n.add(name)
	}
	return n
}

// reserve makes room in an empty list.
func (n *names) reserve(count int) {
	n.exact, n.folded = make(map[string]int, count), make(map[string]int, count)
}

func (n *names) add(name string) {
	if _, repeated := n.exact[name]; repeated {
		return
	}
	index, fold := len(n.list), table.Fold(name)
	n.list, n.exact[name] = append(n.list, name), index
	if _, taken := n.folded[fold]; taken {
		index = -1
	}
	n.folded[fold] = index
}

// include adds the names of another table, each with an ending.
func (n *names) include(other *names, ending string) *names {
	n.incomplete = n.incomplete || other.incomplete
	for _, name := range other.list {
		n.add(name + ending)
	}
	for name := range other.excluded {
		n.excluded[name+table.Fold(ending)] = true
	}
	return n
}

// find returns the index of a name, in any letter case as long as only one name fits. It is -1 for an unknown name.
func (n *names) find(name string) int {
	if i, ok := n.exact[name]; ok {
		return i
	}
	if i, ok := n.folded[table.Fold(name)]; ok {
		return i
	}
	return -1
}

func (n *names) isExcluded(name string) bool { return n.excluded[table.Fold(name)] }

// resolve is find, and records a problem for an unknown name.
func (n *names) resolve(name string, at table.Place, f *findings) int {
	i := n.find(name)
	switch {
	case i >= 0 || n.incomplete || name == "":
	case n.isExcluded(name):
		f.problem(at, "%s is %s, but is marked in excl there", table.Quote(name), n.what)
	default:
		f.problem(at, "%s is not %s%s", table.Quote(name), n.what, n.suggest(name))
	}
	return i
}

// respell replaces a reference by the name as its own table spells it.
func (n *names) respell(name *string, at table.Place, f *findings) {
	if i := n.resolve(*name, at, f); i >= 0 {
		*name = n.list[i]
	}
}

// suggest gives up after more problems than are listed, because each search reads every name.
func (n *names) suggest(name string) string {
	if n.suggestions++; n.suggestions > 4*maxProblemsPerFile {
		return ""
	}
	return table.Suggest(name, n.list)
}

// splitNumber parts a name such as k0012 into its prefix and its number.
func splitNumber(name string) (prefix string, number int, ok bool) {
	prefix = strings.TrimRightFunc(name, func(r rune) bool { return '0' <= r && r <= '9' })
	number, err := strconv.Atoi(name[len(prefix):])
	return strings.ToLower(prefix), number, err == nil
}

// sortByNumber puts rows named like k0001, k0002 in order, however the table was sorted, and reports whether they are so named.
func sortByNumber[T any](rows []T, name func(T) string) bool {
	first, last, inOrder := "", 0, true
	for i, row := range rows {
		prefix, number, ok := splitNumber(name(row))
		last, inOrder = number, inOrder && number >= last
		if i == 0 {
			first = prefix
		}
		if !ok || prefix != first {
			return false
		}
	}
	if inOrder {
		return true
	}
	number := func(row T) int { _, n, _ := splitNumber(name(row)); return n }
	slices.SortStableFunc(rows, func(a, b T) int { return cmp.Compare(number(a), number(b)) })
	return true
}

// numbered returns the i-th name, from 0, of a run such as k0001.
func numbered(prefix string, i int) string { return fmt.Sprintf("%s%04d", prefix, i+1) }
