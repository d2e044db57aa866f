// Package tomlfile reads a TOML file strictly, and reports each problem in it with its line.
//
// A key is a path with dots, in which the entries of a list count from zero: "battery.1.power".
package tomlfile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// File knows where each key of a decoded file stands, and collects the problems found in its values.
type File struct {
	name     string
	lines    map[string]int
	problems Problems
}

// Problem is one fault in a file.
type Problem struct {
	File    string
	Line    int
	Message string
}

// Problems is the error for a bad file.
type Problems []Problem

func (p Problems) Error() string {
	lines := make([]string, len(p))
	for i, problem := range p {
		lines[i] = fmt.Sprintf("%s:%d: %s", problem.File, problem.Line, problem.Message)
	}
	return strings.Join(lines, "\n")
}

// BadInput marks the error as the user's to fix.
func (Problems) BadInput() bool { return true }

// Decode fills the struct that target points to. It refuses unknown keys, values of the wrong kind, and
// numbers that are not finite, all at once. name is the file's name in messages.
func Decode(name string, content []byte, target any) (*File, error) {
	// Windows editors add a byte-order mark, or save as UTF-16.
	content, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), content)
	if err != nil {
		return nil, Problems{{name, 1, err.Error()}}
	}
	var tree map[string]any
	if err := toml.Unmarshal(content, &tree); err != nil {
		return nil, syntaxProblem(name, content, err)
	}
	f := &File{name: name, lines: keyLines(content)}
	f.check("", tree, reflect.TypeOf(target))
	if err := f.Err(); err != nil {
		return nil, err
	}
	if err := toml.Unmarshal(content, target); err != nil {
		return nil, syntaxProblem(name, content, err)
	}
	return f, nil
}

func syntaxProblem(name string, content []byte, err error) Problems {
	problem := Problem{name, 1, strings.TrimPrefix(err.Error(), "toml: ")}
	if decodeError, ok := errors.AsType[*toml.DecodeError](err); ok {
		problem.Line, _ = decodeError.Position()
	}
	if lines := bytes.Split(content, []byte("\n")); problem.Line <= len(lines) {
		problem.Message += syntaxHint(string(lines[problem.Line-1]), problem.Message)
	}
	return Problems{problem}
}

// syntaxHint names the usual cause of a syntax error that is hard to see in an editor.
func syntaxHint(line, message string) string {
	switch {
	case !utf8.ValidString(line):
		return "; save the file as UTF-8"
	case strings.Contains(message, "escape") && strings.Contains(line, `\`):
		return "; put a Windows path in 'single quotes'"
	case strings.ContainsAny(line, "\u00a0“”‘’"):
		return "; the line has a no-break space or curly quotes, so type it again"
	}
	return ""
}

// Has reports whether the file gives the key.
func (f *File) Has(key string) bool {
	_, ok := f.lines[strings.ToLower(key)]
	return ok
}

// Line returns the line of the key or, if the file lacks it, of the nearest table around it.
func (f *File) Line(key string) int {
	for key = strings.ToLower(key); key != ""; key = key[:max(0, strings.LastIndexByte(key, '.'))] {
		if line, ok := f.lines[key]; ok {
			return line
		}
	}
	return 1
}

// Problem records a fault at the key's line. The message starts with the key's own name.
func (f *File) Problem(key, format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	if name := lastName(key); name != "" {
		message = name + ": " + message
	}
	if problem := (Problem{f.name, f.Line(key), message}); !slices.Contains(f.problems, problem) {
		f.problems = append(f.problems, problem)
	}
}

// lastName returns the last part of a key that is not a place in a list.
func lastName(key string) string {
	for _, part := range slices.Backward(strings.Split(key, ".")) {
		if strings.Trim(part, "0123456789") != "" {
			return part
		}
	}
	return key
}

// Err returns the problems recorded so far as Problems, in the order of their lines, or nil.
func (f *File) Err() error {
	if len(f.problems) == 0 {
		return nil
	}
	slices.SortStableFunc(f.problems, func(a, b Problem) int { return cmp.Compare(a.Line, b.Line) })
	return f.problems
}
