package cli

import (
	"bytes"
	"cmp"
	"debug/elf"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/highsvpc/highs-vpc/separator"
)

func newExec() *cobra.Command {
	cmd := &cobra.Command{
		Use: "exec PROGRAM ARGS...", Short: "Run a program that links HiGHS dynamically, with the separator loaded into it",
		Long: "Run a program that links HiGHS dynamically, with the separator loaded into it.\nVPC_MODE takes the values of --vpc.",
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return errors.New("exec takes a program to run")
			}
			return execute(args)
		},
	}
	cmd.Flags().SetInterspersed(false)
	return cmd
}

// execute replaces this process, so signals and the exit code are the program's own.
func execute(args []string) error {
	if err := (separator.Options{Mode: separator.Mode(os.Getenv("VPC_MODE"))}).Validate(); err != nil {
		return fmt.Errorf("VPC_MODE: %w", err)
	}
	program, err := exec.LookPath(args[0])
	if err != nil {
		return fmt.Errorf("cannot run %s: %w", args[0], errors.Unwrap(err))
	}
	if err := checkHookable(program); err != nil {
		return fmt.Errorf("%s cannot be given cuts: %w", args[0], err)
	}
	library, err := findLoader()
	if err != nil {
		return err
	}
	prepend := func(name, entry string) error {
		return os.Setenv(name, strings.TrimSuffix(entry+":"+os.Getenv(name), ":"))
	}
	if strings.Contains(library, " ") { // LD_PRELOAD splits at spaces, and the search path does not.
		err, library = prepend("LD_LIBRARY_PATH", filepath.Dir(library)), filepath.Base(library)
	}
	if err := cmp.Or(err, prepend("LD_PRELOAD", library), os.Setenv("VPC_REPORT", "1")); err != nil {
		return err
	}
	return fmt.Errorf("cannot run %s: %w", args[0], syscall.Exec(program, args, os.Environ()))
}

// findLoader looks where make install and make build put libvpc.so.
func findLoader() (string, error) {
	self, err := os.Executable()
	if err != nil {
		return "", err
	}
	prefix := filepath.Dir(filepath.Dir(self))
	for _, folder := range []string{"lib/highs-vpc", "build/lib"} {
		library := filepath.Join(prefix, folder, "libvpc.so")
		if _, err := os.Stat(library); err == nil {
			return library, nil
		}
	}
	return "", fmt.Errorf("libvpc.so is not under %s: run make build or make install", prefix)
}

// checkHookable refuses a program that the loader could not reach, and which
// would so solve without cuts and without a word. A script passes.
func checkHookable(program string) error {
	file, err := elf.Open(program)
	if err != nil {
		return nil //nolint:nilerr // Not an ELF file.
	}
	defer file.Close()
	if !slices.ContainsFunc(file.Progs, func(p *elf.Prog) bool { return p.Type == elf.PT_INTERP }) {
		return errors.New("it is linked statically, and must link HiGHS as a shared library")
	}
	// A line of HiGHS's MIP log survives stripping. It is put together here, so that vpc does not hold it.
	if section := file.Section(".rodata"); section != nil {
		if constants, _ := section.Data(); bytes.Contains(constants, []byte("Solving MIP "+strings.ToLower("MODEL with:"))) {
			return errors.New("HiGHS is linked into it statically, and must be a shared library")
		}
	}
	return nil
}
