package testkit

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// layers is the table of docs/architecture.md. A package may import those of its own layer and of earlier ones.
var layers = []string{"milp", "internal/files", "internal/host", "internal/lp", "internal/proof", "certificate", "internal/search",
	"internal/solver", "highs", "internal/highslp", "tree",
	"strengthen", "internal/cuts", "internal/options", "internal/plugin", "separator", "bench", "internal/testkit", "internal/cli", "cmd", "examples"}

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
