package highs

import (
	"errors"
	"fmt"

	"github.com/highsvpc/highs-vpc/internal/files/inputfile"
	"github.com/highsvpc/highs-vpc/internal/files/optionfile"
	"github.com/highsvpc/highs-vpc/internal/host"
)

// maxOptionsBytes is far more than all options take, with their descriptions.
const maxOptionsBytes = 16 << 20

// SetOption sets one of HiGHS's options to a bool, a number or a string.
func (s *Solver) SetOption(name string, value any) error {
	text := fmt.Sprint(value)
	op := fmt.Sprintf("set %s to %.200q", name, text)
	var number, integer bool
	err := s.call(op, func() host.Code { number, integer = s.host.OptionKind(name); return 0 })
	if err != nil {
		return err
	}
	if number {
		if text, err = optionfile.Number(text, integer); err != nil {
			return &Error{Op: op, Code: -1, Message: err.Error()}
		}
	}
	if err := s.call(op, func() host.Code { return s.host.SetOption(name, text) }); err != nil {
		return err
	}
	// HiGHS would go on without its log.
	if name == "log_file" && text != "" && !s.host.LogFileIsOpen() {
		return errors.Join(&Error{Op: op, Code: -1, Message: "the file cannot be opened for writing"}, s.SetOption(name, ""))
	}
	return nil
}

// Option returns the value of one of HiGHS's options, as an options file
// would spell it.
func (s *Solver) Option(name string) (value string, err error) {
	err = s.call("get option "+name, func() host.Code {
		var exists bool
		if value, exists = s.host.Option(name); !exists {
			return -1
		}
		return 0
	})
	return value, err
}

// ReadOptions applies a HiGHS options file, whatever its encoding and line ends.
// A line that cannot be applied ends it, with an Error that names the line.
func (s *Solver) ReadOptions(path string) error {
	if s.host == nil {
		return ErrClosed
	}
	op := "read the options file " + path
	text, err := inputfile.Read(path, maxOptionsBytes)
	if err != nil {
		return fmt.Errorf("cannot %s: %w", op, err)
	}
	settings, err := optionfile.Parse(string(text))
	if err != nil {
		return &Error{Op: op, Code: -1, Message: err.Error()}
	}
	for _, setting := range settings {
		if err := s.SetOption(setting.Name, setting.Value); err != nil {
			return &Error{Op: op, Code: -1, Message: fmt.Sprintf("line %d: %v", setting.Line, err)}
		}
	}
	return nil
}
