package loadertest

import (
	"cmp"
	"errors"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/highsvpc/highs-vpc/internal/options"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/separator"
)

// fields gives the field of separator.Options for each of the loader's options.
var fields = map[string]string{
	"mode": "Mode", "lp": "LP", "strengthen": "Strengthen", "effort": "Effort", "density": "Density",
	"leaves": "Leaves", "rounds": "Rounds", "limit": "Limit", "frequency": "Frequency", "max_depth": "MaxDepth",
	"no_pruning": "NoPruning", "no_cuts": "NoCuts", "exact": "Exact", "every_node": "EveryNode",
}

// longestWords is the room in vpc_value for techniques.
const longestWords = 127

// buildDriver compiles the loader anew, as cgo's cache would not notice a change
// outside this folder. CGO_CFLAGS can add sanitisers.
func buildDriver(tb testing.TB) string {
	tb.Helper()
	sources, err := filepath.Glob("../../../capi/loader/*.c") // Listing the folder ties the cached result to it.
	judge.Must(tb, err)
	driver := filepath.Join(tb.TempDir(), "configure")
	command := slices.Concat(strings.Fields(cmp.Or(os.Getenv("CC"), "cc")), strings.Fields(os.Getenv("CGO_CFLAGS")), sources,
		[]string{"testdata/configure.c", "-I../../../capi/loader", `-DVPC_VERSION=""`, `-DVPC_HIGHS_VERSIONS=""`, "-ldl", "-lpthread", "-o", driver})
	if output, err := exec.CommandContext(tb.Context(), command[0], command[1:]...).CombinedOutput(); err != nil {
		tb.Fatalf("%v: %s", err, output)
	}
	return driver
}

// number reads what C takes for one, which differs a little from Go.
func number(text string) (float64, bool) {
	text = strings.TrimLeft(text, " \t\n\v\f\r")
	if strings.ContainsAny(text, "xX") && !strings.ContainsAny(text, "pP") {
		text += "p0"
	}
	value, err := strconv.ParseFloat(text, 64)
	return value, !errors.Is(err, strconv.ErrSyntax) && !strings.Contains(text, "_")
}

// assign gives an option the value that text spells, if it spells one of that type.
func assign(opts *separator.Options, name, text string) bool {
	field := reflect.ValueOf(opts).Elem().FieldByName(fields[name])
	value, isNumber := number(text)
	switch field.Kind() {
	case reflect.String:
		field.SetString(text)
		return len(text) <= longestWords
	case reflect.Bool:
		field.SetBool(text == "true" || text == "1")
		return field.Bool() || text == "false" || text == "0"
	case reflect.Int:
		field.SetInt(int64(value))
		return isNumber && value == math.Trunc(value) && math.Abs(value) <= math.MaxInt32
	case reflect.Float64:
		field.SetFloat(value)
		return isNumber
	}
	return false
}

// configure leaves it to the separator to say what is allowed. Only a null value
// unsets an option of the loader's, so no text means a default there.
func configure(opts *separator.Options, name, text string) bool {
	next := *opts
	if !assign(&next, name, text) || next.Validate() != nil || text == "" {
		return false
	}
	*opts = next
	return true
}

// FuzzOptions checks that the loader allows just what the separator does, that a
// refusal names its cause and changes nothing, and that an object's own value
// comes before the default and the environment.
func FuzzOptions(f *testing.F) {
	driver := buildDriver(f)
	for name := range fields {
		for _, values := range [][2]string{
			{"1", "0"}, {"2", "-1"}, {"65536", "65537"}, {"2147483647", "2147483648"}, {"0.5", "0,5"}, {" 0x10", "4 "}, {"1e1", "nan"},
			{"inf", ""}, {"true", "yes"}, {"root", "auto, root"}, {"builtin", "off"}, {"rows+tree", "best+"},
		} {
			f.Add(name, values[0], values[1], "")
		}
	}
	f.Add("vpc", "nodes", "Root", "off")
	f.Add("exact", "false", "1", "sideways")
	f.Add("strengthen", strings.Repeat("rows+", 24)+"slack", strings.Repeat("rows+", 24)+"monoidal", "root")
	f.Add("lp", "x"+strings.Repeat("é", 600), "%s%n", "")
	f.Add("x"+strings.Repeat("é", 600), "1", "1", "")
	f.Fuzz(func(t *testing.T, name, forAll, own, mode string) {
		if all := name + forAll + own + mode; strings.Contains(all, "\x00") || len(all) > 1<<16 || name == options.Verbose {
			t.Skip("a program's arguments, or separator.Options, cannot hold this")
		}
		command := exec.CommandContext(t.Context(), driver, name, forAll, own)
		command.Env = append(os.Environ(), "VPC_MODE="+mode)
		output, err := command.CombinedOutput()
		printed := strings.Split(string(output), "\x00")
		if err != nil || len(printed) != 4+2*len(options.All) {
			t.Fatalf("%v: %s", err, output)
		}
		if name == "vpc" {
			name = "mode"
		}
		var got, want separator.Options
		for k, text := range []string{forAll, own} {
			cause := name + " is "
			if fields[name] == "" {
				cause = "there is no option"
			} else if name == "strengthen" && len(text) > longestWords {
				cause = "at most 127"
			}
			if message := printed[k]; configure(&want, name, text) != (message == "") || message != "" && !strings.Contains(message, cause) {
				t.Errorf("%.40q = %.40q: got the error %q", name, text, message)
			}
		}
		if want.Mode != "" || configure(&want, "mode", cmp.Or(mode, "auto")) {
			mode = ""
		}
		for k, option := range options.All {
			value, _ := number(printed[4+2*k])
			option.Set(&got, printed[3+2*k], value)
		}
		if got != want || printed[2] != mode {
			t.Errorf("got %+v and the wrong mode %q, want %+v and %q", got, printed[2], want, mode)
		}
	})
}
