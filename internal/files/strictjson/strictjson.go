// Package strictjson decodes JSON that must mean what it says. encoding/json takes null
// for 0 and lets a repeated key replace the first, both without a word.
package strictjson

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"reflect"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
)

// Origin says who wrote a file, and so what it may hold.
type Origin bool

const (
	// Typed is by a person. It has no null and no unknown key, and keys may be in any letter case.
	Typed Origin = false
	// Stored is by a program. It may have further keys, and null for an empty list
	// or an absent object, as encoding/json writes them.
	Stored Origin = true
)

var errNull = errors.New("is null")

// expected names the JSON value that a kind of Go value needs.
var expected = map[reflect.Kind]string{
	reflect.Struct: "an object", reflect.Map: "an object", reflect.Slice: "a list",
	reflect.String: "a string", reflect.Bool: "true or false", reflect.Float64: "a finite number",
}

// Decode stores UTF-8 text in the value that target points to. Its error names the
// line, and the place as a JSON pointer.
func Decode(text []byte, target any, origin Origin) error {
	if len(bytes.TrimSpace(text)) == 0 {
		return errors.New("the file is empty, and must hold a JSON object")
	}
	err := json.Unmarshal(text, target, json.WithUnmarshalers(json.UnmarshalFromFunc(origin.refuseNull)),
		json.RejectUnknownMembers(origin == Typed), json.MatchCaseInsensitiveNames(origin == Typed))
	at := func(offset int64, place jsontext.Pointer, cause string) error {
		line := 1 + bytes.Count(text[:offset], []byte("\n"))
		return fmt.Errorf("line %d: %.200s %s", line, cmp.Or(place, "the file"), cause)
	}
	syntax, malformed := errors.AsType[*jsontext.SyntacticError](err)
	value, unfit := errors.AsType[*json.SemanticError](err)
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return errors.New("the file ends early")
	case malformed && errors.Is(err, jsontext.ErrDuplicateName):
		return at(syntax.ByteOffset, syntax.JSONPointer, "is given twice")
	case malformed:
		return at(syntax.ByteOffset, "", "is not JSON: "+syntax.Err.Error())
	case !unfit:
		return err
	case errors.Is(err, json.ErrUnknownName):
		return at(value.ByteOffset, value.JSONPointer, "is an unknown key")
	case errors.Is(err, errNull):
		return at(value.ByteOffset, value.JSONPointer, errNull.Error())
	}
	return at(value.ByteOffset, value.JSONPointer, "must be "+cmp.Or(expected[value.GoType.Kind()], "an integer"))
}

// refuseNull leaves every value that it allows to the library.
func (o Origin) refuseNull(decoder *jsontext.Decoder, target any) error {
	if decoder.PeekKind() != 'n' {
		return errors.ErrUnsupported
	}
	t := reflect.TypeOf(target).Elem()
	optional := t.Kind() == reflect.Slice || t.Kind() == reflect.Pointer && t.Elem().Kind() == reflect.Struct
	if o == Stored && optional {
		return errors.ErrUnsupported
	}
	return errNull
}
