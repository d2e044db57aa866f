package tomlfile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// lineIndex notes the first line of every key, in lower case.
type lineIndex struct {
	lineStarts []int
	lines      map[string]int
	// entries counts the [[tables]] of each name so far.
	entries map[string]int
}

// keyLines maps each key of a valid TOML document to its line.
func keyLines(content []byte) map[string]int {
	index := lineIndex{lineStarts: []int{0}, lines: map[string]int{}, entries: map[string]int{}}
	for offset, b := range content {
		if b == '\n' {
			index.lineStarts = append(index.lineStarts, offset+1)
		}
	}
	var parser unstable.Parser
	parser.Reset(content)
	table := ""
	for parser.NextExpression() {
		if node := parser.Expression(); node.Kind == unstable.KeyValue {
			index.addValue(index.addKey(table, node), node.Value())
		} else {
			table = index.addKey("", node)
		}
	}
	return index.lines
}

// addKey notes each part of a node's dotted key, and returns the whole key.
func (x lineIndex) addKey(key string, node *unstable.Node) string {
	for parts := node.Key(); parts.Next(); {
		part := parts.Node()
		key = join(key, strings.ToLower(string(part.Data)))
		x.note(key, part)
		if node.Kind == unstable.ArrayTable && parts.IsLast() {
			x.entries[key]++
		}
		if count := x.entries[key]; count > 0 {
			key = join(key, strconv.Itoa(count-1))
			x.note(key, part)
		}
	}
	return key
}

func (x lineIndex) addValue(key string, value *unstable.Node) {
	children := value.Children()
	for i := 0; children.Next(); i++ {
		if child := children.Node(); value.Kind == unstable.InlineTable {
			x.addValue(x.addKey(key, child), child.Value())
		} else {
			entry := join(key, strconv.Itoa(i))
			x.note(entry, child)
			x.addValue(entry, child)
		}
	}
}

func (x lineIndex) note(key string, node *unstable.Node) {
	if _, known := x.lines[key]; !known && node.Raw.Length > 0 {
		x.lines[key], _ = slices.BinarySearch(x.lineStarts, int(node.Raw.Offset)+1)
	}
}

func join(key, part string) string {
	if key == "" {
		return part
	}
	return key + "." + part
}
