package options_test

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/highsvpc/highs-vpc/internal/options"
	"github.com/highsvpc/highs-vpc/internal/plugin"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/separator"
)

var update = flag.Bool("update", false, "rewrite what comes from the table")

// holds fails unless a file has the text in place of a pattern.
func holds(t *testing.T, path, pattern, want string) {
	t.Helper()
	text, err := os.ReadFile(path)
	judge.Must(t, err)
	place := regexp.MustCompile(pattern)
	if *update {
		judge.Must(t, os.WriteFile(path, place.ReplaceAllLiteral(text, []byte(want)), 0o600))
	} else if string(place.Find(text)) != want {
		t.Errorf("%s is out of date: run go test ./internal/options -update", path)
	}
}

func TestTheLoaderHasTheTable(t *testing.T) {
	text := "/* Written from internal/options, by go test ./internal/options -update. */\n#define VPC_OPTIONS(X) \\\n"
	for _, o := range options.All {
		most := strings.Replace(fmt.Sprint(o.Most), "+Inf", "INFINITY", 1)
		text += fmt.Sprintf("  X(%q, %s, %q, %q, %v, %s) \\\n", o.Name, o.Kind, strings.Join(o.Words, ", "), o.Allowed(), o.Least, most)
	}
	holds(t, "../../capi/options.h", `(?s)^.*$`, text+fmt.Sprintf("\nenum { kOptions = %d };\n", len(options.All)))
}

func TestTheManualHasTheTable(t *testing.T) {
	text := "| Flag | `auto` | `root` | `nodes` | Meaning |\n|---|---|---|---|---|\n"
	for _, o := range options.All {
		value := strings.ReplaceAll(regexp.MustCompile("`\\w+`").FindString(o.Usage), "`", "")
		text += "| `" + strings.TrimSpace("--"+o.Flag()+" "+value) + "` |"
		for _, mode := range []string{"auto", "root", "nodes"} {
			cell := o.Default
			if field := o.In(plugin.Modes[mode]); field.IsValid() && !field.IsZero() {
				cell = fmt.Sprint(field)
			}
			text += " " + cell + " |"
		}
		meaning := strings.ReplaceAll(strings.ToUpper(o.Usage[:1])+o.Usage[1:], "`", "") + ". " + o.More
		if o.Name == "mode" {
			meaning = o.More
		}
		text += " " + strings.TrimSpace(meaning) + " |\n"
	}
	holds(t, "../../docs/options.md", "\\| Flag \\| `auto` .*\n(\\|.*\n)+", text)
}

func TestEachFieldOfTheOptionsIsInTheTable(t *testing.T) {
	for _, field := range reflect.VisibleFields(reflect.TypeFor[separator.Options]()) {
		if field.Name != "Logger" && !slices.ContainsFunc(options.All, func(o options.Option) bool { return o.Field == field.Name }) {
			t.Errorf("%s is not", field.Name)
		}
	}
	if modes := slices.Sorted(maps.Keys(plugin.Modes)); !slices.Equal(modes, slices.Sorted(slices.Values(options.All[0].Words))) {
		t.Errorf("the modes are %v, and the option takes %v", modes, options.All[0].Words)
	}
}
