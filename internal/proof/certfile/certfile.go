// Package certfile is the stored form of a certificate, which
// docs/certificates.md describes.
package certfile

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/milp"
)

// Format and Version head every certificate.
const (
	Format  = "highs-vpc certificate"
	Version = 1
)

// Header is all of a certificate but its cuts.
type Header struct {
	Format       string              `json:"format"`
	Version      int                 `json:"version"`
	Model        Model               `json:"model"`
	Bounds       []proof.Bound       `json:"bounds"`
	Disjunctions []proof.Disjunction `json:"disjunctions"` // Each is checked just before the first cut that uses it.
}

// File is a whole certificate.
type File struct {
	Header
	Cuts []Cut `json:"cuts"`
}

// Model identifies the model that the cuts are for.
type Model struct {
	Columns int    `json:"columns"`
	Rows    int    `json:"rows"`
	SHA256  string `json:"sha256"`
}

// Cut is Σ Coefficients[name]·x_name ≥ RHS.
type Cut struct {
	Coefficients Coefficients `json:"coefficients"`
	RHS          *float64     `json:"rhs"`
	Family       string       `json:"family"`
	Round        int          `json:"round"`
	Proof        *proof.Cut   `json:"proof"`
}

// Coefficients maps a column's name to its coefficient.
type Coefficients map[string]float64

// Identify fingerprints everything in a model but its own name and its rows'.
func Identify(model *milp.Model) Model {
	digest := sha256.New()
	out := bufio.NewWriter(digest)
	put := func(values ...float64) {
		for _, value := range values {
			bits := math.Float64bits(value + 0) // Adding zero turns −0 into 0.
			_, _ = out.Write(binary.LittleEndian.AppendUint64(out.AvailableBuffer(), bits))
		}
	}
	sense := 1.0
	if model.Maximize {
		sense = -1
	}
	put(float64(len(model.Columns)), float64(len(model.Rows)), sense, model.Offset)
	for _, column := range model.Columns {
		put(column.Cost, column.Lower, column.Upper, float64(column.Kind), float64(len(column.Name)))
		_, _ = out.WriteString(column.Name)
	}
	for _, row := range model.Rows {
		put(row.Lower, row.Upper, float64(len(row.Index)))
		order := make([]int, len(row.Index))
		for k := range order {
			order[k] = k
		}
		slices.SortFunc(order, func(a, b int) int { return row.Index[a] - row.Index[b] })
		for _, k := range order {
			put(float64(row.Index[k]), row.Value[k])
		}
	}
	_ = out.Flush() // A hash never fails.
	return Model{len(model.Columns), len(model.Rows), hex.EncodeToString(digest.Sum(nil))}
}

// ColumnName returns the name under which a certificate lists column j.
func ColumnName(model *milp.Model, j int) string {
	if name := model.Columns[j].Name; name != "" {
		return name
	}
	return fmt.Sprintf("c%d", j)
}

// ColumnsByName inverts ColumnName, and fails if two columns share a name.
func ColumnsByName(model *milp.Model) (map[string]int, error) {
	columns := make(map[string]int, len(model.Columns))
	for j := range model.Columns {
		name := ColumnName(model, j)
		if _, taken := columns[name]; taken {
			return nil, fmt.Errorf("%w: two columns are named %q", milp.ErrInvalid, name)
		}
		columns[name] = j
	}
	return columns, nil
}

// Named returns a cut's coefficients by the columns' names.
func Named(model *milp.Model, cut milp.Cut) Coefficients {
	coefficients := make(Coefficients, len(cut.Index))
	for k, j := range cut.Index {
		coefficients[ColumnName(model, j)] = cut.Value[k]
	}
	return coefficients
}

// Cut is the inverse of Named.
func (c Coefficients) Cut(columns map[string]int, rhs float64) (milp.Cut, error) {
	cut, byIndex := milp.Cut{RHS: rhs}, make(map[int]float64, len(c))
	for name, value := range c {
		j, known := columns[name]
		if !known {
			return cut, fmt.Errorf("the model has no column %q", name)
		}
		cut.Index, byIndex[j] = append(cut.Index, j), value
	}
	slices.Sort(cut.Index)
	for _, j := range cut.Index {
		cut.Value = append(cut.Value, byIndex[j])
	}
	return cut, nil
}

// Builder collects cuts with their proofs.
type Builder struct {
	model *milp.Model
	file  File
	known map[*proof.Disjunction]int
}

// NewBuilder starts a certificate whose proofs may use the implied bounds.
func NewBuilder(model *milp.Model, implied []proof.Bound) *Builder {
	header := Header{Format: Format, Version: Version, Bounds: append([]proof.Bound{}, implied...), Disjunctions: []proof.Disjunction{}}
	return &Builder{model, File{Header: header}, make(map[*proof.Disjunction]int)}
}

// Add appends a cut. Later proofs may use it as a row after the model's own.
func (b *Builder) Add(cut milp.Cut, family string, round int, d *proof.Disjunction, p proof.Cut) {
	if _, known := b.known[d]; !known {
		b.known[d] = len(b.file.Disjunctions)
		b.file.Disjunctions = append(b.file.Disjunctions, *d)
	}
	p.Disjunction = b.known[d]
	b.file.Cuts = append(b.file.Cuts, Cut{Named(b.model, cut), &cut.RHS, family, round, &p})
}

// Write writes the certificate, one cut on each line, so that only one is ever
// held as text.
func (b *Builder) Write(w io.Writer) error {
	if _, err := ColumnsByName(b.model); err != nil {
		return err
	}
	header := b.file.Header
	header.Model = Identify(b.model)
	text, err := json.Marshal(header)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w) // It keeps the first error for Flush.
	fmt.Fprintf(out, "%s,\n\"cuts\":[", text[:len(text)-1])
	separator := "\n"
	for _, cut := range b.file.Cuts {
		if text, err = json.Marshal(cut); err != nil {
			return err
		}
		fmt.Fprintf(out, "%s%s", separator, text)
		separator = ",\n"
	}
	fmt.Fprint(out, "\n]}\n")
	return out.Flush()
}
