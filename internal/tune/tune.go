package tune

import (
	"os"
	"strconv"
	"strings"
)

var values = func() map[string]float64 {
	m := map[string]float64{}
	for _, kv := range strings.Split(os.Getenv("TUNE"), ",") {
		if k, v, ok := strings.Cut(kv, "="); ok {
			m[k], _ = strconv.ParseFloat(v, 64)
		}
	}
	return m
}()

var Cap, Eps = F("CAP", 1), F("EPS", 1)

func F(name string, def float64) float64 {
	if v, ok := values[name]; ok {
		return v
	}
	return def
}

var MinFix = F("MINFIX", 1)
var DropCuts = F("DROP", 1) > 0
