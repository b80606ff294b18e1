// Package options is the one table of the separator's options. The program's flags, the
// loader's rules and the manual's table all come from it.
package options

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/highsvpc/highs-vpc/internal/cuts/technique"
)

// Kind is the type of an option's value.
type Kind string

// The kinds have the names of the loader's.
const (
	Word   Kind = "kWord"
	Words  Kind = "kWords" // Techniques: one, or several joined by +.
	Count  Kind = "kCount"
	Number Kind = "kNumber"
	Switch Kind = "kSwitch"
)

// Option describes one. Its zero value always stands for the mode's default.
type Option struct {
	Name string
	// Field is in separator.Options, and in plugin.Mode if the default depends on that. An option without one has no flag here.
	Field string
	Kind  Kind
	// Words are those that it takes. A number must otherwise be 0, or lie from Least to Most.
	Words       []string
	Least, Most float64
	Default     string // For the manual, where the mode gives none.
	Usage       string // For the flag. A word in back quotes names the value.
	More        string // What the manual adds.
}

// Verbose is the name of the option that asks for diagnostics. The program has it for all of its commands.
const Verbose = "verbose"

// All are in the order of the manual. The mode must come first.
var All = []Option{
	{Name: "mode", Field: "Mode", Kind: Word, Words: []string{"auto", "root", "nodes", "off"}, Usage: "`MODE`: auto, root, nodes or off",
		More: "`auto`, the default, aims at time, `root` at the root bound, and `nodes` also cuts in the tree. `off` is stock HiGHS."},
	{Name: "effort", Field: "Effort", Kind: Number, Most: math.Inf(1), Usage: "allowance of work, as a multiple `E` of HiGHS's own",
		More: "Each [activity](search.md#the-activities)'s grows in proportion to it."},
	{Name: "leaves", Field: "Leaves", Kind: Count, Least: 2, Most: 1 << 16, Default: "grows", Usage: "fixes the size `N` of each disjunction, whatever the effort",
		More: "Otherwise it doubles from 16 to 512 at the root, and is 4 at nodes. With it there is no [race](search.md), and there are no [single splits](search.md#single-splits)."},
	{Name: "rounds", Field: "Rounds", Kind: Count, Most: math.Inf(1), Usage: "at most `R` rounds at the root, and after each restart"},
	{Name: "limit", Field: "Limit", Kind: Count, Most: math.Inf(1), Usage: "at most `K` cuts per round"},
	{Name: "density", Field: "Density", Kind: Number, Most: 1, Usage: "the greatest share `D` of the columns in a cut", More: "50 nonzeros are always allowed."},
	{Name: "frequency", Field: "Frequency", Kind: Count, Most: math.Inf(1), Default: "never", Usage: "cut at the depths that are multiples of `F`, where HiGHS starts a dive",
		More: "With it there is no race."},
	{Name: "every_node", Field: "EveryNode", Kind: Switch, Usage: "cut at any node of those depths, as far as the effort allows", More: "It makes 1 the default frequency."},
	{Name: "max_depth", Field: "MaxDepth", Kind: Count, Most: math.Inf(1), Default: "any", Usage: "no cuts below depth `D`"},
	{Name: "strengthen", Field: "Strengthen", Kind: Words, Words: technique.Names(), Default: "`best`", Usage: "the techniques `S`: none, monoidal, best, or several joined by +",
		More: "See [below](#strengthening)."},
	{Name: "lp", Field: "LP", Kind: Word, Words: []string{"auto", "highs", "builtin"}, Default: "`auto`", Usage: "the engine `E` for the trees' LPs: highs, builtin or auto",
		More: "See [LP engines](architecture.md#lp-engines)."},
	{Name: "no_pruning", Field: "NoPruning", Kind: Switch, Usage: "make cuts only, and leave the whole search to HiGHS"},
	{Name: "no_cuts", Field: "NoCuts", Kind: Switch, Usage: "make no cuts, and only search beside HiGHS"},
	{Name: "exact", Field: "Exact", Kind: Switch, Usage: "check every cut and each of our trees in rational arithmetic", More: "See [what it covers](search.md#the-log)."},
	{Name: Verbose, Kind: Switch, Usage: "add a line for each job of an activity",
		More: "The program writes them to standard error, and the libraries to HiGHS's log. In Go, set `Logger`."},
}

// Flag returns the option's name on the command line.
func (o Option) Flag() string {
	if o.Name == "mode" {
		return "vpc"
	}
	return o.Name
}

// In returns the option's field in a struct, or an invalid value if that has none.
func (o Option) In(fields any) reflect.Value {
	return reflect.Indirect(reflect.ValueOf(fields)).FieldByName(o.Field)
}

// Allowed says what values it takes, for an error.
func (o Option) Allowed() string {
	number := "a number"
	switch o.Kind {
	case Word:
		return "one of " + strings.Join(o.Words, ", ")
	case Words:
		return "one of " + strings.Join(o.Words, ", ") + ", or several joined by +"
	case Switch:
		return "true or false"
	case Count:
		number = "a whole number"
	}
	if math.IsInf(o.Most, 1) {
		return number + " that is not negative"
	}
	return fmt.Sprintf("%s from %v to %v", number, o.Least, o.Most)
}

// Check returns an error for the first field of a struct that is an option, and has a value which that does not take.
func Check(fields any) error {
	for _, o := range All {
		if field := o.In(fields); field.IsValid() && !field.IsZero() && !o.takes(field) {
			return fmt.Errorf("%s is %#v, and must be %s", strings.Replace(o.Name, "mode", "the vpc mode", 1), field, o.Allowed())
		}
	}
	return nil
}

func (o Option) takes(field reflect.Value) bool {
	switch o.Kind {
	case Word:
		return slices.Contains(o.Words, field.String())
	case Words:
		_, err := technique.Parse(field.String())
		return err == nil
	case Switch:
		return true
	}
	number := field.Convert(reflect.TypeFor[float64]()).Float()
	return o.Least <= number && number <= o.Most
}

// Set gives the option's field in a struct, if it has one, the word or the number.
func (o Option) Set(fields any, word string, number float64) {
	switch field := o.In(fields); field.Kind() {
	case reflect.String:
		field.SetString(word)
	case reflect.Bool:
		field.SetBool(number != 0)
	case reflect.Int, reflect.Float64:
		field.Set(reflect.ValueOf(number).Convert(field.Type()))
	}
}

// AddFlags binds a flag to each field of a struct that is an option.
func AddFlags(flags *pflag.FlagSet, fields any) {
	for _, o := range All {
		switch field := o.In(fields); field.Kind() {
		case reflect.String:
			flags.StringVar(field.Addr().Convert(reflect.TypeFor[*string]()).Interface().(*string), o.Flag(), field.String(), o.Usage)
		case reflect.Bool:
			flags.BoolVar(field.Addr().Interface().(*bool), o.Flag(), false, o.Usage)
		case reflect.Int:
			flags.IntVar(field.Addr().Interface().(*int), o.Flag(), 0, o.Usage)
		case reflect.Float64:
			flags.Float64Var(field.Addr().Interface().(*float64), o.Flag(), 0, o.Usage)
		}
	}
}
