package bench

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/highsvpc/highs-vpc/internal/files/atomicfile"
)

// formatVersion is the version of the files that this package writes.
const formatVersion = 1

// folder is the path of a folder of results. Each record is a file of its own,
// named by its task and written atomically, so that shards can share the folder
// and no result can be counted twice. The empty path keeps nothing.
type folder string

type header struct {
	FormatVersion int `json:"format_version"`
}

type planFile struct {
	header
	Plan
}

type recordFile struct {
	header
	Record
}

func (f folder) planPath() string    { return filepath.Join(string(f), "plan.json") }
func (f folder) recordsPath() string { return filepath.Join(string(f), "records") }

func (f folder) recordPath(task Task) string {
	return filepath.Join(f.recordsPath(), task.key()+".json")
}

// open makes the folder ready, replaces its plan with whole, and returns the records
// of part. Records of earlier plans stay, for any plan that has the same tasks.
func (f folder) open(whole, part Plan) (records, error) {
	if f == "" {
		return records{}, nil
	}
	if err := readFile(f.planPath(), &planFile{}); errors.Is(err, errLaterFormat) {
		return nil, err
	}
	stored, err := f.load(part)
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(f.recordsPath(), 0o777); err != nil {
		return nil, err
	}
	return stored, writeFile(f.planPath(), planFile{header{formatVersion}, whole})
}

// plan returns the plan that the folder was last opened for.
func (f folder) plan() (Plan, error) {
	var file planFile
	err := readFile(f.planPath(), &file)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		err = fmt.Errorf("%s holds no results of vpc bench", f)
	case err == nil && !wellFormed(file.Plan):
		err = fmt.Errorf("%s is %w", f.planPath(), errDamaged)
	case err == nil && file.Cuts != nil:
		file.Cuts.nameByStrengthening()
	}
	return file.Plan, err
}

func wellFormed(p Plan) bool {
	switch {
	case !p.hasOneExperiment():
		return false
	case p.Solves != nil:
		return len(p.Solves.Seeds) > 0
	case p.Proofs != nil:
		return len(p.Proofs.Seeds) > 0
	}
	return len(p.Cuts.Leaves) > 0 && len(p.Cuts.Columns) > 0
}

// save stores a record in place of any other of the same task.
func (f folder) save(record Record) error {
	if f == "" {
		return nil
	}
	return writeFile(f.recordPath(record.Task), recordFile{header{formatVersion}, record})
}

// load returns the stored records of the plan's tasks. A damaged file counts
// as a failed task, so that it is reported and then measured again.
func (f folder) load(p Plan) (records, error) {
	stored := records{}
	for _, in := range p.Instances {
		for _, task := range p.tasks(in) {
			var file recordFile
			err := readFile(f.recordPath(task), &file)
			if err == nil && file.Task.key() != task.key() {
				err = fmt.Errorf("%s is %w", f.recordPath(task), errDamaged)
			}
			switch {
			case err == nil:
				stored[task.key()] = file.Record
			case errors.Is(err, errDamaged):
				stored[task.key()] = Record{Task: task, Error: err.Error()}
			case !errors.Is(err, fs.ErrNotExist):
				return nil, err
			}
		}
	}
	return stored, nil
}

var (
	errDamaged     = errors.New("damaged")
	errLaterFormat = errors.New("use a newer vpc or another folder")
)

// readFile checks the version first: a later layout may not decode at all.
func readFile(path string, file any) error {
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var head header
	if json.Unmarshal(content, &head) == nil && head.FormatVersion > formatVersion {
		return fmt.Errorf("%s has format version %d and this vpc reads up to %d: %w",
			path, head.FormatVersion, formatVersion, errLaterFormat)
	}
	if head.FormatVersion < 1 || json.Unmarshal(content, file) != nil {
		return fmt.Errorf("%s is %w", path, errDamaged)
	}
	return nil
}

func writeFile(path string, file any) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(file)
	})
}
