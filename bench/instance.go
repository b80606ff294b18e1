package bench

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/highsvpc/highs-vpc/bench/internal/catalogue"
	"github.com/highsvpc/highs-vpc/internal/files/modelfile"
	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/tree"
)

// Instance is a model, and what is known of it in the model's own sense.
type Instance struct {
	// Name must differ from the others of its plan. Default: that of the file or the model.
	Name string `json:"name"`
	// Path is an MPS or LP file, and Model a model in memory: give one. Neither
	// is stored, as shards may see the same models under different paths.
	Path  string      `json:"-"`
	Model *milp.Model `json:"-"`
	// Disjunction, of the Model, gives the VPCs in place of a grown tree, whatever the
	// leaves. It needs a run in this process, without Presolve or a Folder.
	Disjunction *tree.Disjunction `json:"-"`
	// SHA256 and Maximise are set by Run, from the model.
	SHA256   string `json:"sha256"`
	Maximise bool   `json:"maximise,omitempty"`
	// Optimum is nil if it is unknown. Gap closed needs it.
	Optimum    *float64 `json:"optimum,omitempty"`
	Infeasible bool     `json:"infeasible,omitempty"`
	// LPBound, if known, saves Solves from computing it.
	LPBound *float64 `json:"lp_bound,omitempty"`
	// CutLimit is the most cuts of each family. Default: the fractional columns.
	CutLimit int `json:"cut_limit,omitempty"`
}

// FindOptions control Find.
type FindOptions struct {
	// Optima is a MIPLIB .solu file, or a TSV or CSV table as docs/bench.md describes.
	// Default: *.solu and instances.tsv beside each model.
	Optima string
	// Set keeps the models that have it in the table's column "sets". Default: all.
	Set string
}

// Find returns the instances that sources name, in order of name. A source is
// a folder, a model file, or a file that lists one of these on each line.
func Find(sources []string, opts FindOptions) ([]Instance, error) {
	entries, err := catalogue.Collect(sources, opts.Optima, opts.Set)
	var instances []Instance
	for _, e := range entries {
		instances = append(instances, Instance{
			Name: e.Name, Path: e.Path, Optimum: e.Optimum, Infeasible: e.Infeasible, LPBound: e.LPBound, CutLimit: e.CutLimit,
		})
	}
	return instances, err
}

// identified fills in what follows from the model.
func (in Instance) identified(ctx context.Context) (_ Instance, err error) {
	name := modelfile.Stem(in.Path)
	switch {
	case (in.Path == "") == (in.Model == nil):
		return in, badOption("instance %q must have either a Path or a Model", in.Name)
	case in.Model != nil:
		hash := sha256.New()
		fmt.Fprintf(hash, "%#v", *in.Model)
		name, in.SHA256, in.Maximise = in.Model.Name, fmt.Sprintf("%x", hash.Sum(nil)), in.Model.Maximize
	default:
		// A model that cannot be read fails its own tasks, not the run.
		in.SHA256, _ = hashFile(in.Path)
		in.Maximise = modelfile.IsMaximised(ctx, in.Path)
		in.Path, err = filepath.Abs(in.Path) // Programs run in another folder.
	}
	// JSON must return the name unchanged.
	in.Name = strings.ToValidUTF8(cmp.Or(in.Name, name, "model"), "\uFFFD")
	return in, err
}
