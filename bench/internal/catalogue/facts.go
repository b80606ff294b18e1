package catalogue

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/highsvpc/highs-vpc/internal/files/modelfile"
)

// Facts is what a table says of a model. Values are in the model's own sense.
type Facts struct {
	Optimum    *float64
	Infeasible bool
	LPBound    *float64
	CutLimit   int
	Sets       []string
}

type table map[string]Facts

// readTables reads a file, or the tables in a folder. There instances.tsv overrides the .solu files, as it says more.
func readTables(source string) (table, error) {
	all := table{}
	entries, err := os.ReadDir(source)
	if err != nil {
		return all, all.read(source)
	}
	for _, isWanted := range []func(string) bool{isSolu, func(name string) bool { return name == "instances.tsv" }} {
		for _, entry := range entries {
			if err == nil && isWanted(entry.Name()) {
				err = all.read(filepath.Join(source, entry.Name()))
			}
		}
	}
	return all, err
}

func isSolu(path string) bool { return strings.EqualFold(filepath.Ext(path), ".solu") }

func (t table) read(path string) error {
	text, err := readText(path)
	if err != nil {
		return err
	}
	parse := t.parseColumns
	if isSolu(path) || strings.HasPrefix(text, "=") {
		parse = t.parseSolu
	}
	if err := parse(text); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// parseSolu takes proved results only: =best= is no optimum.
func (t table) parseSolu(text string) error {
	for i, line := range strings.Split(text, "\n") {
		switch fields := strings.Fields(line); {
		case len(fields) == 0 || fields[0][0] == '#':
		case len(fields) < 2 || fields[0][0] != '=' || fields[0] == "=opt=" && len(fields) < 3:
			return fmt.Errorf("line %d: want a line such as \"=opt= NAME VALUE\"", i+1)
		case fields[0] == "=inf=":
			t[fields[1]] = Facts{Infeasible: true}
		case fields[0] == "=opt=":
			optimum, err := parseNumber(fields[2])
			if err != nil {
				return fmt.Errorf("line %d: %w", i+1, err)
			}
			t[fields[1]] = Facts{Optimum: optimum}
		}
	}
	return nil
}

func (t table) parseColumns(text string) error {
	reader := csv.NewReader(strings.NewReader(text))
	reader.FieldsPerRecord, reader.LazyQuotes = -1, true
	if firstLine, _, _ := strings.Cut(text, "\n"); strings.Contains(firstLine, "\t") {
		reader.Comma = '\t'
	}
	header, _ := reader.Read() // A header that cannot be read lacks the columns.
	for i, title := range header {
		header[i] = strings.ToLower(strings.TrimSpace(title))
	}
	if !slices.Contains(header, "name") || !slices.Contains(header, "optimum") {
		return errors.New("the first line must name the columns name and optimum")
	}
	for {
		fields, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		row := map[string]string{}
		for i := range min(len(fields), len(header)) {
			row[header[i]] = strings.TrimSpace(fields[i])
		}
		name := row["name"]
		if modelfile.IsModelName(name) {
			name = modelfile.Stem(name)
		}
		if t[name], err = parseRow(row); err != nil {
			line, _ := reader.FieldPos(0)
			return fmt.Errorf("line %d: %w", line, err)
		}
	}
}

func parseRow(row map[string]string) (facts Facts, err error) {
	facts.Sets = strings.Fields(strings.ReplaceAll(row["sets"], ",", " "))
	optimum, unproved := strings.CutSuffix(row["optimum"], "*") // So MIPLIB marks the best value that is known.
	if facts.Infeasible = strings.EqualFold(optimum, "infeasible"); !facts.Infeasible {
		if facts.Optimum, err = parseNumber(optimum); err != nil {
			return facts, err
		}
	}
	if unproved {
		facts.Optimum, facts.Infeasible = nil, false
	}
	if limit := row["cut_limit"]; limit != "" {
		if facts.CutLimit, err = strconv.Atoi(limit); err != nil || facts.CutLimit < 0 {
			return facts, fmt.Errorf("cut_limit %q is not a count", limit)
		}
	}
	facts.LPBound, err = parseNumber(row["lp_bound"])
	return facts, err
}

// parseNumber gives nil for an empty cell.
func parseNumber(text string) (*float64, error) {
	if text == "" {
		return nil, nil
	}
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsInf(value, 0) || math.IsNaN(value) {
		return nil, fmt.Errorf("%q is not a finite number", text)
	}
	return &value, nil
}
