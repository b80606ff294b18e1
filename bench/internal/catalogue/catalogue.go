// Package catalogue finds the models of a benchmark and what is known of them.
package catalogue

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/highsvpc/highs-vpc/internal/files/inputfile"
	"github.com/highsvpc/highs-vpc/internal/files/modelfile"
)

// Entry is a model file, and what a table says of it.
type Entry struct {
	Name, Path string
	Facts
}

// Collect returns the models that sources name, in order of name. A source is
// a folder, a model, or a list with one of these on each line. The facts come
// from the table at optima or, if that is empty, from tables beside each
// model. A set, if given, keeps only its members.
func Collect(sources []string, optima, set string) ([]Entry, error) {
	paths, err := modelPaths(sources)
	if err != nil {
		return nil, err
	}
	tables := map[string]table{} // By the file or folder that they came from.
	var entries []Entry
	seen := map[string]string{}
	for _, path := range paths {
		name, source := modelfile.Stem(path), cmp.Or(optima, filepath.Dir(path))
		if tables[source] == nil {
			if tables[source], err = readTables(source); err != nil {
				return nil, err
			}
		}
		facts := tables[source][name]
		if seen[name] == path || set != "" && !slices.Contains(facts.Sets, set) {
			continue
		}
		if other, taken := seen[name]; taken {
			return nil, fmt.Errorf("two models are named %q: %s and %s", name, other, path)
		}
		seen[name] = path
		entries = append(entries, Entry{name, path, facts})
	}
	if len(entries) == 0 {
		return nil, fmt.Errorf("no model is in the set %q; sets come from the sets column of the optima table", set)
	}
	slices.SortFunc(entries, func(a, b Entry) int { return strings.Compare(a.Name, b.Name) })
	return entries, nil
}

func modelPaths(sources []string) ([]string, error) {
	var paths []string
	for _, source := range sources {
		found, err := modelsAt(source)
		if errors.Is(err, errNotModel) {
			found, err = modelsListedIn(source)
		}
		if err != nil {
			return nil, err
		}
		paths = append(paths, found...)
	}
	if len(paths) == 0 {
		return nil, fmt.Errorf("no .mps or .lp model in %s", strings.Join(sources, ", "))
	}
	return paths, nil
}

var errNotModel = errors.New("neither a folder nor an .mps or .lp model")

// modelsAt gives absolute paths, so that a model that is named twice is recognised.
func modelsAt(path string) ([]string, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case !info.IsDir() && modelfile.IsModelName(path):
		return []string{path}, nil
	case !info.IsDir():
		return nil, fmt.Errorf("%s is %w", path, errNotModel)
	}
	entries, err := os.ReadDir(path)
	var paths []string
	for _, entry := range entries {
		if name := entry.Name(); !entry.IsDir() && modelfile.IsModelName(name) && !strings.HasPrefix(name, ".") {
			paths = append(paths, filepath.Join(path, name))
		}
	}
	return paths, err
}

func modelsListedIn(list string) ([]string, error) {
	text, err := readText(list)
	if err != nil {
		return nil, err
	}
	var paths []string
	for i, line := range strings.Split(text, "\n") {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		if !filepath.IsAbs(line) {
			line = filepath.Join(filepath.Dir(list), line)
		}
		found, err := modelsAt(line)
		if err != nil {
			return nil, fmt.Errorf("%s, read as a list of models, line %d: %w", list, i+1, err)
		}
		paths = append(paths, found...)
	}
	return paths, nil
}

func readText(path string) (string, error) {
	const maxBytes = 256 << 20
	text, err := inputfile.Read(path, maxBytes)
	if err != nil {
		return "", fmt.Errorf("cannot read %s: %w", path, err)
	}
	return string(text), nil
}
