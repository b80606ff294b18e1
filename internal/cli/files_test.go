package cli

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
)

const (
	linear           = "min\n x + y\nst\n x + 2 y >= 3\n d: x - y <= 8\nend\n"
	infeasible       = "min\n x + y\nst\n c: x + 2 y >= 3\n d: x + y <= 1\n e: x - y <= 8\nend\n"
	quadratic        = "min\n - 2 x + [ 2 x ^2 ] / 2\nst\n x <= 5\nend\n"
	fractionalBounds = "min\n 2 a + 3 b\nst\n r: a + b >= 1\nbounds\n 1.25 <= a <= 6.5\n 1.75 <= b <= 6.5\ngeneral\n a b\nend\n"
)

// savedAs returns a text as various systems save it.
func savedAs(t *testing.T, text string) map[string]string {
	windows := strings.ReplaceAll(text, "\n", "\r\n")
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(windows)
	judge.Must(t, err)
	return map[string]string{"plain": text, "Notepad": "\ufeff" + windows, "PowerShell": wide, "old Mac": strings.ReplaceAll(text, "\n", "\r")}
}

func mentions(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in %q", part, text)
		}
	}
}

func TestSolutionSurvivesRefusedRanging(t *testing.T) {
	inFolder(t)
	for text, code := range map[string]int{linear: 0, fractionalBounds: exitWarning, infeasible: exitWarning, quadratic: exitWarning} {
		write(t, "model.lp", text)
		write(t, "out.sol", "old")
		output := vpc(t, code, "model.lp --options_file quiet --ranging on --solution_file out.sol")
		solution := read(t, "out.sol")
		mentions(t, solution, "Model status", "# Basis")
		if strings.Contains(solution, "# Ranging") != (code == 0) || strings.Contains(output, "without ranging") == (code == 0) {
			t.Errorf("%q: got %q and %q", text, output, solution)
		}
	}
}

func TestInfeasibleSubsystemIsWritten(t *testing.T) {
	inFolder(t)
	write(t, "model.lp", infeasible)
	write(t, "iis", "write_iis_model_file = iis.lp\n")
	vpc(t, 0, "model.lp --options_file quiet --options_file iis --solution_file out.sol")
	mentions(t, read(t, "out.sol"), "Infeasible")
	subsystem := read(t, "iis.lp")
	mentions(t, subsystem, " c: ", " d: ")
	if strings.Contains(subsystem, " e: ") {
		t.Errorf("got %q", subsystem)
	}
}

func TestModelsAreWrittenCompressed(t *testing.T) {
	inFolder(t)
	write(t, "model.lp", fractionalBounds)
	for _, command := range []string{"solve --options_file quiet", "cuts"} {
		vpc(t, 0, command+" model.lp --write_model_file out.mps.gz")
		vpc(t, 0, "out.mps.gz --options_file quiet --json out.json")
		if !strings.HasPrefix(read(t, "out.mps.gz"), "\x1f\x8b") || readJSON(t, "out.json")["objective"] != 10.0 {
			t.Errorf("%s: the file is not compressed, or gives %v", command, readJSON(t, "out.json"))
		}
		judge.Must(t, os.Remove("out.mps.gz"))
	}
}

func TestNoOutputIsLostWithoutAWord(t *testing.T) {
	inFolder(t)
	write(t, "model.lp", fractionalBounds)
	for _, c := range []struct {
		options, want string
		code          int
	}{
		{"log_file = absent/log", "absent/log", exitError},
		{"mip_improving_solution_file = absent/all.sol", "absent/all.sol", exitError},
		{"write_iis_model_file = absent/iis.lp", "absent/iis.lp", exitError},
		{"write_iis_model_file = iis.txt", ".mps or .lp", exitError},
		{"solution_file = ./out.json", "two outputs", exitError},
		{"write_solution_to_file = true", "set solution_file", 0},
		{"write_basis_file = out.bas", "out.bas holds no basis", 0},
		{"write_presolved_model_file = presolved.lp", "out.json is not written", 0},
	} {
		write(t, "options", c.options)
		mentions(t, vpc(t, c.code, "model.lp --options_file quiet --options_file options --json out.json"), c.want)
	}
	vpc(t, 0, "model.lp --options_file quiet --json /dev/null --solution_file /dev/null")
}

func TestOptionsFilesApplyHoweverSaved(t *testing.T) {
	inFolder(t)
	for system, text := range savedAs(t, "# no search\ntime_limit = 0 # seconds\n") {
		write(t, "options", text)
		vpc(t, exitWarning, "knapsack.mps --options_file options --options_file quiet --json out.json")
		if result := readJSON(t, "out.json"); result["status"] != string(highs.TimeLimit) {
			t.Errorf("%s: got %v", system, result)
		}
	}
	write(t, "later", "time_limit = inf")
	vpc(t, 0, "knapsack.mps --options_file quiet --options_file options --options_file later")
	vpc(t, 0, "knapsack.mps --time_limit inf --options_file quiet --options_file options")
	write(t, "options", "\rtime_limit = 1,5\r")
	mentions(t, vpc(t, exitError, "knapsack.mps --options_file options"), "file options: line 2", "time_limit", "comma")
}

func TestRepeatedFlags(t *testing.T) {
	inFolder(t)
	vpc(t, 0, "knapsack.mps --options_file quiet --time_limit 0 --time_limit inf")
	mentions(t, vpc(t, exitError, "bench solve knapsack.mps --options_file a --options_file b"), "takes one file")
}

func TestStartSolutionIsUsedHoweverSaved(t *testing.T) {
	inFolder(t)
	write(t, "no-search", "mip_max_nodes = 0\npresolve = off\nmip_heuristic_run_feasibility_jump = false")
	for _, style := range []int{0, 4} {
		write(t, "style", fmt.Sprint("write_solution_style = ", style))
		vpc(t, 0, "knapsack.mps --options_file quiet --options_file style --solution_file best.sol --json out.json")
		optimum := readJSON(t, "out.json")["objective"]
		for system, text := range savedAs(t, read(t, "best.sol")) {
			write(t, "start.sol", text)
			vpc(t, exitWarning, "knapsack.mps --options_file quiet --options_file no-search --read_solution_file start.sol --json out.json")
			if got := readJSON(t, "out.json")["objective"]; fmt.Sprintf("%.6f", got) != fmt.Sprintf("%.6f", optimum) {
				t.Errorf("style %d, %s: got %v, want %v", style, system, got, optimum)
			}
		}
	}
}

func TestStartBasisIsUsedHoweverSaved(t *testing.T) {
	inFolder(t)
	write(t, "model.lp", linear)
	const line = "model.lp --options_file quiet --presolve off --json out.json "
	vpc(t, 0, line+"--write_basis_file best.bas")
	if readJSON(t, "out.json")["lp_iterations"] == 0.0 {
		t.Fatal("the model needs no basis")
	}
	for system, text := range savedAs(t, read(t, "best.bas")) {
		write(t, "start.bas", text)
		vpc(t, 0, line+"--read_basis_file start.bas")
		if result := readJSON(t, "out.json"); result["lp_iterations"] != 0.0 || result["objective"] != 1.5 {
			t.Errorf("%s: got %v", system, result)
		}
	}
	mentions(t, vpc(t, exitError, line+"--read_basis_file best.bas --solver ipm"), "best.bas", "does not start from a basis")
}

func TestBadStartFilesAreNamed(t *testing.T) {
	inFolder(t)
	write(t, "model.lp", fractionalBounds)
	write(t, "other.sol", "Optimal - objective value 13.00000000\n      0 a  2  2\n      1 b  3  3\n")
	write(t, "slack.bas", "HiGHS_basis_file v2\nValid\n# Columns 2\na 0\nb 0\n# Rows 1\nr 1\n")
	write(t, "options", "read_solution_file = other.sol")
	for flags, want := range map[string][]string{
		"--read_solution_file other.sol": {"other.sol", "CBC's solution format", "MIPLIB's"},
		"--options_file options":         {"other.sol", "CBC's solution format"},
		"--read_solution_file absent":    {"absent", "no such file"},
		"--read_basis_file other.sol":    {"other.sol", "HiGHS's basis format"},
		"--read_basis_file slack.bas":    {"slack.bas", "MIP"},
	} {
		mentions(t, vpc(t, exitError, "model.lp --options_file quiet "+flags), want...)
	}
}

func TestJSONInputsAndReports(t *testing.T) {
	inFolder(t)
	write(t, "cone.lp", "min\n y + s\nst\n x + 1.25 y - 0.5 s = 0.5\nbounds\n y <= 9\nbinary\n x\ngeneral\n y\nend\n")
	const input = `{"cut": {"coefficients": {"y": 2.5, "s": 1}, "rhs": 1},
		"disjunction": [[{"coefficients": {"x": -1}, "rhs": 0}], [{"coefficients": {"x": 1}, "rhs": 1}]]}`
	for _, text := range savedAs(t, input) {
		write(t, "input.json", text)
		mentions(t, vpc(t, 0, "strengthen cone.lp input.json --certificate proof.json"), "+0.5 y +1 s >= 1\n")
	}
	proof := read(t, "proof.json")
	for _, text := range savedAs(t, proof) {
		write(t, "proof.json", text)
		mentions(t, vpc(t, 0, "verify cone.lp proof.json"), "All 1 cuts are proved")
	}
	for _, line := range []string{"strengthen cone.lp input.json", "cuts cone.lp", "cone.lp --options_file quiet"} {
		vpc(t, 0, line+" --json out.json")
		if version, _ := highs.Version(); readJSON(t, "out.json")["highs_version"] != version {
			t.Errorf("%s: got %v", line, readJSON(t, "out.json"))
		}
	}
	for _, c := range [][5]string{
		{"strengthen", input, `"s": 1`, `"s": 1, "x": null`, "line 1: /cut/coefficients/x is null"},
		{"strengthen", input, `[{"coefficients": {"x": 1}, "rhs": 1}]`, "null", "line 2: /disjunction/1 is null"},
		{"strengthen", input, `"coefficients": {"x": 1}, `, "", `term 1: it has no "coefficients"`},
		{"strengthen", input, `"s": 1`, `"s": 1, "y": 9`, "/cut/coefficients/y is given twice"},
		{"strengthen", input, input, "", "the file is empty"},
		{"verify", proof, `"s":1`, `"s":1,"x":null`, "/cuts/0/coefficients/x is null"},
		{"verify", proof, `"below":0`, `"below":null`, "/disjunctions/0/splits/0/below is null"},
		{"verify", proof, `"rhs":`, `"rhs":9,"rhs":`, "/cuts/0/rhs is given twice"},
		{"verify", proof, proof, "", "the file is empty"},
	} {
		write(t, "bad.json", strings.Replace(c[1], c[2], c[3], 1))
		mentions(t, vpc(t, exitError, c[0]+" cone.lp bad.json"), "bad.json", c[4])
	}
}

func TestCutsRoundBoundsOrSayWhyThereAreNone(t *testing.T) {
	inFolder(t)
	write(t, "model.lp", fractionalBounds)
	vpc(t, 0, "cuts model.lp --json out.json --certificate proof.json")
	if result := readJSON(t, "out.json"); result["lp_bound"] != 7.75 || result["bound"] != 10.0 || result["why_no_cuts"] != nil {
		t.Errorf("got %v", result)
	}
	mentions(t, vpc(t, 0, "verify model.lp proof.json"), "All 2 cuts are proved")
	write(t, "model.lp", linear)
	mentions(t, vpc(t, 0, "cuts model.lp --json out.json"), "There is no cut, because the model has no integer column.")
	hasFields(t, readJSON(t, "out.json"), "why_no_cuts")
}

func TestOversizedInputsAreRefused(t *testing.T) {
	inFolder(t)
	write(t, "huge", "")
	judge.Must(t, os.Truncate("huge", 2049<<20)) // It is sparse, and takes no room.
	const solve = "knapsack.mps --options_file quiet "
	for line, limit := range map[string]string{
		"huge":                                   "2048 MiB",
		"verify knapsack.mps huge":               "2048 MiB",
		"strengthen knapsack.mps huge":           "2048 MiB",
		solve + "--options_file huge":            "16 MiB",
		solve + "--options_file /dev/zero":       "16 MiB",
		solve + "--read_solution_file huge":      "16 MiB",
		solve + "--read_solution_file /dev/zero": "16 MiB",
		solve + "--read_basis_file huge":         "16 MiB",
		solve + "--read_basis_file /dev/zero":    "16 MiB",
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		mentions(t, vpc(t, exitError, line), "too large", limit)
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; used > 20<<20 {
			t.Errorf("%s: %d bytes were allocated", line, used)
		}
	}
}

func TestVerifySaysWhatIsProved(t *testing.T) {
	inFolder(t)
	const empty = "The model is infeasible"
	for text, want := range map[string]string{
		linear:           "holds no cuts, so it proves nothing",
		fractionalBounds: "All 2 cuts are proved",
		"min\n x + y\nst\n 2 x + 2 y = 3\ngen\n x y\nend\n":                  empty,
		"min\n x\nst\n x + y >= 0\nbounds\n 0.2 <= x <= 0.8\ngen\n x\nend\n": empty,
	} {
		write(t, "model.lp", text)
		vpc(t, 0, "cuts model.lp --certificate proof.json")
		output := vpc(t, 0, "verify model.lp proof.json")
		mentions(t, output, want)
		if strings.Contains(output, empty) != (want == empty) || strings.Contains(output, "All 0") {
			t.Errorf("%q: got %q", text, output)
		}
	}
}

func TestLogNamesNoTemporaryOutput(t *testing.T) {
	inFolder(t)
	write(t, "model.lp", strings.ReplaceAll(infeasible, "x", "x[0]"))
	write(t, "options", "log_to_console = false\nlog_file = log\nwrite_iis_model_file = iis.lp\n")
	const line = "model.lp --options_file options --write_model_file out.mps " +
		"--solution_file out.sol --write_basis_file out.bas"
	output := vpc(t, 0, line) + read(t, "log")
	mentions(t, read(t, "iis.lp"), " c: +1 x[0] ")
	if strings.Contains(output, ".partial") || strings.Contains(output, "Writing the") {
		t.Errorf("got %q", output)
	}
}
