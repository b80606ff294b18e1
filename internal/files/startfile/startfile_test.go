package startfile

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
)

const head = "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 1\n"

var columns = []string{"x", "y z", "#w"}

func TestSolutionsAreRead(t *testing.T) {
	for text, want := range map[string][]float64{
		head + "# Columns 3\nx 1\ny z 2\n#w 3e0\n# Rows 1\nr 9\n":                    {1, 2, 3},
		head + "Objective_bound 1\nMIP_rel_gap 0\n# Columns 3\n\n#w\t3\ny_z 2\n x 1": {1, 2, 3},
		head + "# Columns -2\nx 1 0\n#w 3\n":                                         {1, 0, 3},
		head + "# Columns 0 sparse\n":                                                {0, 0, 0},
		head + "# Columns -1 partial\ny z 2 1\n":                                     {math.Inf(1), 2, math.Inf(1)},
		"# from the library\n=obj= 1\n#w 3\n# and\nx -1.5\n":                         {-1.5, 0, 3},
	} {
		if got, err := Solution(text, columns); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

func TestNamesThatHighsMadeUpGoByPosition(t *testing.T) {
	for _, names := range [][]string{{"", ""}, {"x", "x"}} {
		if got, err := Solution(head+"# Columns 2\nc0 1\nc1 2\n", names); err != nil || !slices.Equal(got, []float64{1, 2}) {
			t.Errorf("%q: got %v, %v", names, got, err)
		}
	}
}

func TestBadSolutionsAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		" \n": "empty",
		"Optimal - objective value 13.0\n 0 x 2 2\n": "CBC's",
		"# Objective value = 1\nx 1\n":               "Gurobi's",
		"solution status: optimal solution found\n":  "SCIP's",
		"<?xml version=\"1.0\"?>\n":                  "XML",
		"Columns\n Index Status\n":                   "pretty",
		"HiGHS_basis_file v2\n":                      "which is HiGHS's basis format",
		"x 1\n":                                      "no known format; it must be in HiGHS's solution format or MIPLIB's",
		"=infeas=\n":                                 "no solution",
		"=obj= 1\nx 1,5\n":                           `in MIPLIB's solution format, line 2: the value "1,5"`,
		"=obj= 1\nx nan\n":                           "finite",
		"=obj= 1\nx\n":                               "a name and a value",
		"=obj= 1\nv 1\n":                             `no column "v"`,
		"=obj= 1\nx 1\nx 2\n":                        "also in line 2",
		"Model status\nInfeasible\n\n# Primal solution values\nNone\n": "no solution",
		head:                                  "# Columns",
		head + "# Columns many\n":             "line 7",
		head + "# Columns 2\nx 1\n#w 1\n":     "for 2 columns, and the model has 3",
		head + "# Columns 3\nx 1\n":           "ends early",
		head + "# Columns 3\nx 1\n# Rows 1\n": "line 9",
		head + "# Columns -1\nx 1\n#w 1\n":    "more values follow",
	} {
		if _, err := Solution(text, columns); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestBases(t *testing.T) {
	const named = "HiGHS_basis_file v2\nValid\n# Columns 3\n#w 2\nx 0\ny z 1\n# Rows 1\nr_ekk0 0\n"
	for _, text := range []string{named, "HiGHS v1\nValid\n# Columns 3\n0 1 2 \n# Rows 1\n0 \n"} {
		if got, err := Basis(text, columns, []string{""}); err != nil || !slices.Equal(got, []uint8{0, 1, 2, 0}) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
	for _, c := range [][3]string{
		{"v2", "v3", "version v3"}, {"Valid", "None", "no basis"}, {"Rows 1", "Rows 2", "for 2 rows"}, {"x 0", "x 7", `line 5: the status "7"`},
		{"x 0", "v 0", `no column "v"`}, {"x 0", "x 1", "2 basic variables"}, {"r_ekk0 0\n", "", "ends early"}, {"ekk0 0\n", "ekk0 0\nq 1", "more text"},
		{"v2\nValid\n# Columns 3\n#w 2", "v1\nValid\n# Columns 3\n0 0 0 1", "more than 3"}, {"HiGHS_basis_file v2", "NAME m", "an MPS format"},
	} {
		if _, err := Basis(strings.Replace(named, c[0], c[1], 1), columns, []string{""}); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%q: got %v", c, err)
		}
	}
}

func TestStatusOfNoneIsNotTheSolution(t *testing.T) {
	const status = "Model status\nNone\n\n# Primal solution values\n"
	got, err := Solution(status+"Feasible\n\n# Columns 2\ny 1.0\nx 0", []string{"x", "y"})
	if err != nil || !slices.Equal(got, []float64{0, 1}) {
		t.Errorf("PuLP's start: got %v, %v", got, err)
	}
	if _, err := Solution(status+"None\n", columns); !errors.Is(err, errNoSolution) {
		t.Errorf("no values: got %v", err)
	}
}
