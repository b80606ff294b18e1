package testkit

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// layers is the table of docs/architecture.md. A package may import those of its own layer and of earlier ones.
var layers = []string{"milp", "internal/files", "internal/lp", "internal/proof", "certificate", "internal/search", "internal/solver",
	"internal/disjunctive", "internal/conflict", "internal/host", "highs", "internal/highslp", "tree", "strengthen", "internal/cuts", "internal/options", "internal/plugin",
	"separator", "prove", "bench", "internal/testkit", "internal/cli", "capi", "cmd", "examples"}

// subjects are the folders of the C++, in the same kind of order. The hooks that join them lie above, in folder hooks itself.
var subjects = []string{"binding", "guard", "state", "check", "parts", "nodes", "lazy", "race", "stalls", "hooks"}

func TestImportsRunOneWay(t *testing.T) {
	const module = "github.com/highsvpc/highs-vpc/"
	listing, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, module+"...").Output()
	if err != nil || !strings.Contains(string(listing), module+"internal/plugin") {
		t.Fatalf("go list gave %q and %v", listing, err)
	}
	layerOf := func(path string) int {
		return slices.IndexFunc(layers, func(layer string) bool { return strings.HasPrefix(path+"/", module+layer+"/") })
	}
	for line := range strings.Lines(string(listing)) {
		paths := strings.Fields(line)
		for _, path := range paths {
			if strings.HasPrefix(path, module) && (layerOf(path) < 0 || layerOf(path) > layerOf(paths[0])) {
				t.Errorf("%s is in no layer, or imports %s from a later one", paths[0], path)
			}
		}
	}
}

func TestIncludesRunOneWay(t *testing.T) {
	files, _ := filepath.Glob("../host/hooks/*/*.hpp")
	binding, _ := filepath.Glob("../host/binding/*.hpp")
	if len(files) == 0 || len(binding) == 0 {
		t.Fatal("there is no C++")
	}
	include := regexp.MustCompile(`#include "(\.\./.*\.hpp)"`)
	subjectOf := func(path string) int { return slices.Index(subjects, filepath.Base(filepath.Dir(path))) }
	for _, file := range append(files, binding...) {
		text, err := os.ReadFile(file)
		if err != nil || subjectOf(file) < 0 {
			t.Fatalf("%s has no subject, or cannot be read: %v", file, err)
		}
		for _, match := range include.FindAllStringSubmatch(string(text), -1) {
			if subjectOf(filepath.Join(filepath.Dir(file), match[1])) > subjectOf(file) {
				t.Errorf("%s includes %s, of a later subject", file, match[1])
			}
		}
	}
}

func TestTheLoaderAndTheEngineShareOnlyTheTopOfCAPI(t *testing.T) {
	for pattern, forbidden := range map[string]string{
		"*.h": "loader|engine", "loader/*": "engine", "engine/*.*": "loader", "engine/*/*": "loader",
	} {
		files, _ := filepath.Glob("../../capi/" + pattern)
		if len(files) == 0 {
			t.Errorf("capi has no %s", pattern)
		}
		include := regexp.MustCompile(`#include ".*(` + forbidden + `)/.*"`)
		for _, file := range files {
			if text, err := os.ReadFile(file); err != nil || include.Match(text) {
				t.Errorf("%s has %q, or cannot be read: %v", file, include.Find(text), err)
			}
		}
	}
}

func TestTheSolverStandsAlone(t *testing.T) {
	listing, err := exec.CommandContext(t.Context(), "go", "list", "-deps", "../solver").Output()
	if err != nil || !strings.Contains(string(listing), "branchbound") || regexp.MustCompile(`(?m)/(highs|host|plugin)$`).Match(listing) {
		t.Errorf("go list gave %s and %v", listing, err)
	}
}
