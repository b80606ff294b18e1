package separator

import (
	"errors"
	"fmt"

	"github.com/highsvpc/highs-vpc/internal/options"
)

// ErrOption marks an option whose value is not allowed.
var ErrOption = errors.New("bad option")

func checkOptions(fields any) error {
	if err := options.Check(fields); err != nil {
		return fmt.Errorf("%w: %w", ErrOption, err)
	}
	return nil
}
