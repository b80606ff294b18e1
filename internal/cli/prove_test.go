package cli

import (
	"bytes"
	"context"
	"os"
	"strings"
	"testing"

	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
)

func TestAFilesNumbersMeanTheirDecimals(t *testing.T) {
	inFolder(t)
	const ranged = "NAME\nROWS\n N c\n G r\nCOLUMNS\n x c -1 r 1\nRHS\n s r 0.1 c -5\nRANGES\n s r 0.2\nENDATA\n"
	for text, proved := range map[string]string{
		"max\n x + y\nst\n 0.1 x + 0.2 y <= 0.3\nbinary\n x y\nend\n":                    "exactly 2.",
		"max\n x + y\nst\n 0.1 x + 0.2 y <= 0.29999999999999999999\nbinary\n x y\nend\n": "exactly 1.",
		"max\n x + 0.25\nst\n 0.1 x + 0.2 x + 0.4 <= 0.7\ngeneral\n x\nend\n":            "exactly 1.25.",
		"min\n x\nst\n 1e-12 x >= 1\nend\n":                                              "exactly 1000000000000.",
		"min\n x\nst\n 3 x - y >= 1\n y = 0\nbounds\n x free\n y free\nend\n":            "exactly 1/3, or about 0.333333333333333.",
		"min\n x\nst\n 1.5 <= 2 x <= 1.75\ngeneral\n x\nend\n":                           "infeasible",
		"min\n x\nst\n x + y >= 1\nbounds\n 1.00000000000000000001 <= y <= 1\nend\n":     "infeasible",
		"max\n z\nst\n 2 x + 2 y + 0.5 w = 1\n w <= 1\nbinary\n x y w\nend\n":            "infeasible",
		"min\nst\n 3 x + 5 y = 8\ngeneral\n x y\nend\n":                                  "exactly 0.",
		"min\n - x\nst\n 0.333333333 x + 0.333333333 y = 1\ngeneral\n x y\nend\n":        "infeasible",
		ranged: "exactly 4.7.",
	} {
		write(t, "model", text)
		mentions(t, vpc(t, 0, "prove model --certificate proof.vipr"), proved)
		mentions(t, vpc(t, 0, "verify model proof.vipr"), "The proof is valid.", proved)
	}
}

func TestAProofIsReportedAndVerifiedHoweverItIsSaved(t *testing.T) {
	inFolder(t)
	vpc(t, 0, "knapsack.mps --options_file quiet --json solved.json")
	vpc(t, 0, "prove knapsack.mps --certificate proof.vipr.gz --json out.json --threads 2 --random_seed 1 --leaves 4 --strengthen monoidal")
	result, optimum := readJSON(t, "out.json"), readJSON(t, "solved.json")["objective"].(float64)
	hasFields(t, result, "seconds nodes cuts strengthened")
	if result["status"] != "Optimal" || !judge.Near(result["objective"].(float64), optimum, 1e-9) || result["dual_bound"] != result["objective"] {
		t.Errorf("got %v, where the optimum is %v", result, optimum)
	}
	if !strings.HasPrefix(read(t, "proof.vipr.gz"), "\x1f\x8b") {
		t.Error("the proof is not compressed")
	}
	verdict := vpc(t, 0, "verify knapsack.mps proof.vipr.gz")
	vpc(t, 0, "prove knapsack.mps --certificate proof.vipr --no_cuts")
	proof := read(t, "proof.vipr")
	for way, saved := range savedAs(t, "% A comment\n"+proof) {
		write(t, "saved.json", saved)
		judge.Same(t, way, vpc(t, 0, "verify knapsack.mps saved.json"), verdict)
	}
	write(t, "cut.vipr", proof[:len(proof)/2])
	write(t, "cut.gz", read(t, "proof.vipr.gz")[:6000])
	write(t, "forged.vipr", strings.Replace(proof, "{ asm }", "{ lin 0 }", 1))
	write(t, "other.lp", "max\n x\nst\n x <= 1\nend\n")
	mentions(t, vpc(t, 255, "verify knapsack.mps cut.vipr"), "not a readable certificate")
	mentions(t, vpc(t, 255, "verify knapsack.mps cut.gz"), "not a readable certificate")
	mentions(t, vpc(t, 1, "verify knapsack.mps forged.vipr"), "not proved: line")
	mentions(t, vpc(t, 255, "verify other.lp proof.vipr"), "another model")
}

func TestSeventeenDigitsAreAnotherModelUnlessTheUserSaysSo(t *testing.T) {
	inFolder(t)
	write(t, "short.lp", "max\n x\nst\n x <= 0.1\nend\n")
	write(t, "long.lp", "max\n x\nst\n x <= 0.10000000000000001\nend\n")
	vpc(t, 0, "prove short.lp --certificate proof.vipr")
	mentions(t, vpc(t, 255, "verify long.lp proof.vipr"), "another model", "--shortest_decimals")
	mentions(t, vpc(t, 0, "verify long.lp proof.vipr --shortest_decimals"), "exactly 0.1.")
}

func TestALimitOrCtrlCLeavesAValidProof(t *testing.T) {
	inFolder(t)
	mentions(t, vpc(t, 1, "prove knapsack.mps --certificate proof.vipr --json out.json --time_limit 0"), "Time limit reached")
	judge.Same(t, "the objective", readJSON(t, "out.json")["objective"], nil)
	mentions(t, vpc(t, 0, "verify knapsack.mps proof.vipr"), "The proof is valid.")

	ended, cancel := context.WithCancel(t.Context())
	cancel()
	var output bytes.Buffer
	if code := Run(ended, strings.Fields("prove knapsack.mps --certificate early.vipr"), &output, &output); code != 1 {
		t.Errorf("exit code %d: %s", code, &output)
	}
}

func TestWhatHasNoProofSaysWhyAndLeavesTheFileAsItWas(t *testing.T) {
	inFolder(t)
	write(t, "proof.vipr", "earlier")
	for text, cause := range map[string]string{
		"min\n - 2 x + [ 2 x ^2 ] / 2\nst\n x <= 5\nend\n":                  "quadratic",
		"min\n x\nst\n x >= 1\nbounds\n 3 <= x <= 9\nsemi\n x\nend\n":       "semi-continuous",
		"max\n x\nst\n x - 2 y <= 1\ngeneral\n x y\nend\n":                  "unbounded",
		"max\n 1e-12 x + y\nst\n y <= 1\nbounds\n x free\ngeneral\n y\nend": "unbounded",
		"min\n x\nst\n x + 1e-400 y >= 1\nend\n":                            "too small",
	} {
		write(t, "model.lp", text)
		mentions(t, vpc(t, 255, "prove model.lp --certificate proof.vipr"), cause)
	}
	for flags, cause := range map[string]string{
		"--certificate proof.vipr --max_size 0.001":  "too large",
		"--certificate /dev/full":                    "no space left",
		"--certificate absent/proof.vipr":            "cannot write",
		"--certificate knapsack.mps":                 "is the model",
		"--certificate proof.vipr --json proof.vipr": "two outputs",
		"--certificate proof.vipr --time_limit -1":   "time_limit",
		"--certificate proof.vipr --threads -1":      "threads",
		"--certificate proof.vipr --strengthen very": "strengthen",
		"": "--certificate",
	} {
		mentions(t, vpc(t, 255, "prove knapsack.mps "+flags), cause)
	}
	files, err := os.ReadDir(".")
	if judge.Must(t, err); len(files) != 4 || read(t, "proof.vipr") != "earlier" {
		t.Errorf("the folder has %v", files)
	}
}
