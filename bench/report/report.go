// Package report turns the results of a benchmark into a finding, tables and
// charts, as text, CSV and HTML. Package bench defines the statistics.
//
// An instance with a failed, wrong or missing result is left out of all means,
// so that every column covers the same models.
package report

import (
	"io"
	"slices"

	"github.com/highsvpc/highs-vpc/bench"
	"github.com/highsvpc/highs-vpc/bench/internal/document"
)

// Report is the outcome of a benchmark, ready to be written.
type Report struct {
	content  document.Document
	failures int
}

// New makes the report on results from bench.Run or bench.Merge.
func New(results *bench.Results) *Report {
	a := newAnalysis(results)
	var content document.Document
	switch {
	case a.Solves != nil:
		content = a.solveReport()
	case a.Proofs != nil:
		content = a.proofReport()
	default:
		content = a.cutReport()
	}
	content.Setting = append(a.setting(), content.Setting...)
	content.Tables = slices.Concat([]document.Table{a.problems}, content.Tables, []document.Table{a.notes, a.runsTable()})
	return &Report{content, a.failed}
}

// Finding gives the result in a sentence for people to read, and any caveat in another.
func (r *Report) Finding() string { return r.content.Finding }

// Failed returns the number of instances with a failed, wrong or missing result.
func (r *Report) Failed() int { return r.failures }

// WriteText writes the finding and the main tables.
func (r *Report) WriteText(w io.Writer) error { return r.content.WriteText(w, document.Everywhere) }

// Save writes report.html, report.txt and one CSV file a table into a folder,
// which it makes if need be.
func (r *Report) Save(folder string) error { return r.content.Save(folder) }
