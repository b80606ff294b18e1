package measure

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/highsvpc/highs-vpc/internal/bench/instance"
)

// model is the file that an instance's tasks read.
type model struct {
	path string
	// negated says that presolve has turned maximising f into minimising −f.
	negated bool
	// skipped is why there is nothing to measure.
	skipped string
}

func (r runner) prepare(ctx context.Context, in instance.Instance) (model, error) {
	if r.plan.Cuts == nil || !r.plan.Cuts.Presolve {
		return model{path: in.Path}, nil
	}
	dir, err := os.MkdirTemp(r.scratch, "")
	if err != nil {
		return model{}, err
	}
	const name = "presolved.mps"
	result, err := r.runChild(ctx, dir, r.plan.VPC.Path, "write_presolved_model_file = "+name+"\n",
		[]string{"solve", in.Path, "--threads", "1"})
	// The log comes first, as HiGHS treats having no model to write as an error.
	switch {
	case strings.Contains(result.Stdout, "Presolve status: Reduced to empty"):
		return model{skipped: "presolve solves the model"}, nil
	case strings.Contains(result.Stdout, "Presolve status: Infeasible") && in.Optimum == nil:
		return model{skipped: "presolve finds the model infeasible"}, nil
	case err != nil:
		return model{}, fmt.Errorf("presolve: %w", err)
	}
	path := filepath.Join(dir, name)
	if _, err := os.Stat(path); err != nil {
		return model{}, errors.New("presolve wrote no model")
	}
	return model{path: path, negated: instance.Maximises(path) != in.Maximise}, nil
}
