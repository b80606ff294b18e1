package strictjson

import (
	"encoding/json"
	"strings"
	"testing"
)

type part struct {
	Count int32 `json:"count,omitempty"`
}

type whole struct {
	Named map[string]float64 `json:"named"`
	Side  *float64           `json:"side"`
	Parts []*part            `json:"parts"`
}

func TestWhatIsValidIsDecoded(t *testing.T) {
	var got whole
	err := Decode([]byte(`{"named": {"x": 1, "X": -2e0, "a\"},\\": 3}, "SIDE":4,"parts":[{"count":5},{}]}`), &got, Typed)
	if err != nil || got.Named["X"] != -2 || got.Named[`a"},\`] != 3 || *got.Side != 4 || got.Parts[0].Count != 5 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestErrorsNameThePlace(t *testing.T) {
	for text, want := range map[string]string{
		" \n":                              "the file is empty",
		"null":                             "line 1: the file is null",
		"[]":                               "the file must be an object",
		"{\"named\":\n{\"x\": null}}":      "line 2: /named/x is null",
		`{"named": null}`:                  "/named is null",
		`{"side": null}`:                   "/side is null",
		`{"parts": [{"count": null}]}`:     "/parts/0/count is null",
		`{"side": "1"}`:                    "/side must be a finite number",
		`{"side": 1e999}`:                  "/side must be a finite number",
		`{"parts": [{}, {"count": 1.5}]}`:  "/parts/1/count must be an integer",
		`{"named": {"x": 1, "\u0078": 2}}`: "/named/x is given twice",
		`{"side": 1, "side": 1}`:           "/side is given twice",
		`{"side": 1`:                       "ends early",
		"{}\n\n{}":                         "line 3: the file is not JSON",
		"{\n \"side\": 1,}":                "line 2: the file is not JSON: invalid character ','",
		`{“side”: 1}`:                      "invalid character '“'",
		`{"side": NaN}`:                    "invalid character 'N'",
	} {
		for _, origin := range []Origin{Typed, Stored} {
			if err := Decode([]byte(text), new(whole), origin); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%q: got %v, want %q", text, err, want)
			}
		}
	}
}

func TestOnlyAProgramMayWriteNullAndFurtherKeys(t *testing.T) {
	for text, want := range map[string]string{`{"parts": null}`: "parts is null", `{"parts": [null]}`: "/parts/0 is null",
		`{"note": [null, {"a": 1}]}`: "note is an unknown key", `{"side": 1, "Side": 2}`: "Side is given twice"} {
		if err := Decode([]byte(text), new(whole), Typed); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q, typed: got %v, want %q", text, err, want)
		}
		if err := Decode([]byte(text), new(whole), Stored); err != nil {
			t.Errorf("%q, stored: %v", text, err)
		}
	}
}

// FuzzDecode looks for a panic, and for accepted text that is not JSON.
func FuzzDecode(f *testing.F) {
	f.Add([]byte(`{"named": {"x\"": 1}, "side": 2, "parts": [null, {"count": 3}], "more": [true, "a"]}`))
	f.Fuzz(func(t *testing.T, text []byte) {
		_ = Decode(text, new(whole), Typed)
		if Decode(text, new(whole), Stored) == nil && !json.Valid(text) {
			t.Errorf("accepted %q", text)
		}
	})
}
