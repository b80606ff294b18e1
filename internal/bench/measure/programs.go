package measure

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/highsvpc/highs-vpc/internal/bench/child"
	"github.com/highsvpc/highs-vpc/internal/bench/instance"
	"github.com/highsvpc/highs-vpc/internal/bench/plan"
)

// Self identifies the running vpc program. Its path stays with this build even
// if another replaces the file while a benchmark runs.
func Self(ctx context.Context) (plan.Program, error) {
	return identify(ctx, "/proc/self/exe")
}

// Stock identifies the highs program at path or, if that is empty, the one
// that came with vpc or is on PATH. It must be the HiGHS that vpc uses, or the
// comparison would measure the difference between the two.
func Stock(ctx context.Context, path string, vpc plan.Program) (plan.Program, error) {
	release := regexp.MustCompile(`\d+\.\d+\.\d+`)
	_, linked, _ := strings.Cut(vpc.Version, "HiGHS")
	path, err := findStock(path, release.FindString(linked))
	if err != nil {
		return plan.Program{}, err
	}
	stock, err := identify(ctx, path)
	if err != nil {
		return stock, err
	}
	version := release.FindString(stock.Version)
	if !strings.HasPrefix(stock.Version, "HiGHS") || !slices.Contains(release.FindAllString(vpc.Version, -1), version) {
		return stock, fmt.Errorf("%s is %q, not the stock HiGHS of %q; name that with --highs", path, stock.Version, vpc.Version)
	}
	return stock, nil
}

func findStock(given, version string) (string, error) {
	if given != "" {
		path, err := exec.LookPath(given)
		if err != nil {
			return "", fmt.Errorf("--highs: %w", err)
		}
		return filepath.Abs(path)
	}
	self, err := os.Executable() // On Linux it has no symbolic links.
	if err != nil {
		return "", err
	}
	vpcFolder := filepath.Dir(self)
	for _, candidate := range []string{
		filepath.Join(vpcFolder, "../libexec/highs-vpc/highs"),
		filepath.Join(vpcFolder, "../.deps/highs-"+version, "bin/highs"),
		filepath.Join(vpcFolder, "../.deps/highs/bin/highs"),
		"highs",
	} {
		if path, err := exec.LookPath(candidate); err == nil {
			return path, nil
		}
	}
	return "", errors.New("cannot find the stock highs program; name it with --highs")
}

func identify(ctx context.Context, path string) (plan.Program, error) {
	result, err := child.Run(ctx, os.TempDir(), path, "--version")
	if err != nil {
		return plan.Program{}, fmt.Errorf("%s --version: %w", path, err)
	}
	version, _, _ := strings.Cut(result.Stdout, ". Copyright")
	hash, err := instance.HashFile(path)
	return plan.Program{Path: path, Version: strings.Join(strings.Fields(version), " "), SHA256: hash}, err
}
