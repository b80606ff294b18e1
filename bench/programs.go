package bench

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/highsvpc/highs-vpc/bench/internal/child"
)

// ErrNoStock means that the stock highs program is absent, or of another version
// than the HiGHS in vpc, so that a comparison would measure that difference.
var ErrNoStock = errors.New("cannot find the stock highs program")

// Program identifies an executable. The hash tells apart builds of one version.
type Program struct {
	Version string `json:"version"`
	SHA256  string `json:"sha256"`
}

// identify also returns the program's absolute path, as it will run in another folder.
func identify(ctx context.Context, name string) (path string, program Program, err error) {
	if path, err = exec.LookPath(name); err != nil {
		return "", program, err
	}
	if path, err = filepath.Abs(path); err != nil {
		return "", program, err
	}
	result, err := child.Run(ctx, os.TempDir(), path, "--version")
	if err != nil {
		return "", program, fmt.Errorf("%s --version: %w", path, err)
	}
	version, _, _ := strings.Cut(result.Stdout, ". Copyright")
	hash, err := hashFile(path)
	return path, Program{strings.Join(strings.Fields(version), " "), hash}, err
}

// findStock identifies the given highs program or, if that is empty, the one that came with vpc.
func findStock(ctx context.Context, given, vpcPath string, vpc Program) (string, Program, error) {
	release := regexp.MustCompile(`\d+\.\d+\.\d+`)
	_, linked, _ := strings.Cut(vpc.Version, "HiGHS")
	wanted := release.FindString(linked)
	path, stock, err := identify(ctx, cmp.Or(given, bundledStock(vpcPath, wanted), "highs"))
	if err != nil {
		return "", stock, fmt.Errorf("%w: %w", ErrNoStock, err)
	}
	if !strings.HasPrefix(stock.Version, "HiGHS") || release.FindString(stock.Version) != wanted {
		return "", stock, fmt.Errorf("%w of %q: %s is %q", ErrNoStock, vpc.Version, path, stock.Version)
	}
	return path, stock, nil
}

// bundledStock looks where make install and make build put highs.
func bundledStock(vpcPath, version string) string {
	vpcPath, err := filepath.EvalSymlinks(vpcPath)
	if err != nil {
		return ""
	}
	for _, place := range []string{"libexec/highs-vpc", ".deps/highs-" + version + "/bin", ".deps/highs/bin"} {
		if path, err := exec.LookPath(filepath.Join(filepath.Dir(vpcPath), "..", place, "highs")); err == nil {
			return path
		}
	}
	return ""
}

func hashFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return "", err
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}
