package catalogue

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func enterFolderWith(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for path, content := range files {
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func TestCollect(t *testing.T) {
	enterFolderWith(t, map[string]string{
		"m/a.mps.gz": "", "m/b.lp": "", "m/c.mps": "", "m/.hidden.lp": "", "m/notes.txt": "", "n/d.LP": "",
		"m/all.solu":      "=opt= a 1\n=inf= b\n=best= c 7\n",
		"m/instances.tsv": "name\toptimum\tlp_bound\tcut_limit\na\t2\t-1.5\t4\n",
		"lists/list":      "# Relative to the list.\r\n../n/d.LP\r\r../m/b.lp\r\n",
		"table.csv":       "\uFEFFName,Sets,Optimum\r\nd.lp,\"x,y\",3\r\nb,y,infeasible\r\nc,z\r\na,y,7.5*\r\n",
	})
	for _, test := range []struct {
		optima, set string
		want        map[string]Facts
	}{
		{"", "", map[string]Facts{
			"a": {Optimum: new(2.0), LPBound: new(-1.5), CutLimit: 4, Sets: []string{}}, "b": {Infeasible: true}, "c": {}, "d": {},
		}},
		{"table.csv", "y", map[string]Facts{
			"a": {Sets: []string{"y"}}, "b": {Infeasible: true, Sets: []string{"y"}}, "d": {Optimum: new(3.0), Sets: []string{"x", "y"}},
		}},
	} {
		instances, err := Collect([]string{"lists/list", "m"}, test.optima, test.set)
		if err != nil || len(instances) != len(test.want) {
			t.Fatalf("got %v, %v", instances, err)
		}
		for _, in := range instances {
			if diff := cmp.Diff(test.want[in.Name], in.Facts); diff != "" {
				t.Errorf("%s: %s", in.Name, diff)
			}
		}
	}
}

func TestCollectExplainsBadInput(t *testing.T) {
	enterFolderWith(t, map[string]string{
		"a.lp": "", "twins/a.lp": "", "twins/a.mps": "", "bare/readme": "", "list": "a.lp\nb.lp\n",
		"short.solu": "=opt= a\n", "nan.csv": "name,optimum\na,NaN\n", "empty.csv": "", "limit.csv": "name,optimum,cut_limit\na,1,x\n",
	})
	for _, test := range []struct{ source, optima, want string }{
		{"twins", "", `two models are named "a"`},
		{"bare", "", "no .mps or .lp model"},
		{"list", "", "line 2"},
		{"a.lp", "short.solu", "short.solu: line 1"},
		{"a.lp", "nan.csv", `line 2: "NaN" is not a finite number`},
		{"a.lp", "empty.csv", "name and optimum"},
		{"a.lp", "limit.csv", "cut_limit"},
	} {
		if _, err := Collect([]string{test.source}, test.optima, ""); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%+v: got %v", test, err)
		}
	}
}
