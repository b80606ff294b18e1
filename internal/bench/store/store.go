// Package store keeps a benchmark's plan and results in a folder. Each result
// is a file of its own, named by its task and written atomically, so that
// shards can share the folder and no result can be counted twice.
package store

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/highsvpc/highs-vpc/internal/atomicfile"
	"github.com/highsvpc/highs-vpc/internal/bench/plan"
)

// FormatVersion is the version of the files that this package writes.
const FormatVersion = 1

// Folder is the path of a folder of results.
type Folder string

type header struct {
	FormatVersion int `json:"format_version"`
}

type planFile struct {
	header
	plan.Plan
}

type recordFile struct {
	header
	Record
}

func (f Folder) planPath() string    { return filepath.Join(string(f), "plan.json") }
func (f Folder) recordsPath() string { return filepath.Join(string(f), "records") }

func (f Folder) recordPath(task plan.Task) string {
	return filepath.Join(f.recordsPath(), task.Key()+".json")
}

// Begin makes the folder ready and replaces its plan. Records of earlier plans
// stay, for any plan that has the same tasks.
func (f Folder) Begin(p plan.Plan) error {
	if err := read(f.planPath(), &planFile{}); errors.Is(err, errLaterFormat) {
		return err
	}
	if err := os.MkdirAll(f.recordsPath(), 0o777); err != nil {
		return err
	}
	return write(f.planPath(), planFile{header{FormatVersion}, p})
}

// Plan returns the plan that the folder last began.
func (f Folder) Plan() (plan.Plan, error) {
	var file planFile
	err := read(f.planPath(), &file)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		err = fmt.Errorf("%s holds no results of vpc bench", f)
	case err == nil && !wellFormed(file.Plan):
		err = fmt.Errorf("%s is %w", f.planPath(), errDamaged)
	}
	return file.Plan, err
}

func wellFormed(p plan.Plan) bool {
	if p.Solves != nil {
		return p.Cuts == nil && len(p.Solves.Seeds) > 0
	}
	return p.Cuts != nil && len(p.Cuts.Leaves) > 0 && len(p.Cuts.Columns) > 0
}

// Save stores a record in place of any other of the same task.
func (f Folder) Save(record Record) error {
	return write(f.recordPath(record.Task), recordFile{header{FormatVersion}, record})
}

// Load returns the stored records of the plan's tasks. A damaged file counts
// as a failed task, so that it is reported and then measured again.
func (f Folder) Load(p plan.Plan) (Records, error) {
	records := Records{}
	for _, in := range p.Instances {
		for _, task := range p.Tasks(in) {
			var file recordFile
			err := read(f.recordPath(task), &file)
			if err == nil && file.Task.Key() != task.Key() {
				err = fmt.Errorf("%s is %w", f.recordPath(task), errDamaged)
			}
			switch {
			case err == nil:
				records[task.Key()] = file.Record
			case errors.Is(err, errDamaged):
				records[task.Key()] = Record{Task: task, Error: err.Error()}
			case !errors.Is(err, fs.ErrNotExist):
				return nil, err
			}
		}
	}
	return records, nil
}

var (
	errDamaged     = errors.New("damaged")
	errLaterFormat = errors.New("use a newer vpc or another folder")
)

// read checks the version first: a later layout may not decode at all.
func read(path string, file any) error {
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var head header
	if json.Unmarshal(content, &head) == nil && head.FormatVersion > FormatVersion {
		return fmt.Errorf("%s has format version %d and this vpc reads up to %d: %w",
			path, head.FormatVersion, FormatVersion, errLaterFormat)
	}
	if head.FormatVersion < 1 || json.Unmarshal(content, file) != nil {
		return fmt.Errorf("%s is %w", path, errDamaged)
	}
	return nil
}

func write(path string, file any) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(file)
	})
}
