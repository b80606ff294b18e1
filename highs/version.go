package highs

// #include "shim.h"
import "C"

import (
	"fmt"
	"sync"
)

type identity struct {
	version, commit                 string
	integerBytes                    int
	sameStrings, sameLayout, hooked bool
}

var identities = sync.OnceValues(func() (headers, library identity) {
	var h, l C.vpc_identity
	C.vpc_identify(&h, &l)
	convert := func(c *C.vpc_identity) identity {
		return identity{C.GoString(&c.version[0]), C.GoString(&c.commit[0]),
			int(c.integer_bytes), c.same_strings != 0, c.same_layout != 0, c.hooked != 0}
	}
	return convert(&h), convert(&l)
})

// Version returns the version and commit of the HiGHS library in use.
func Version() (version, commit string) {
	_, library := identities()
	return library.version, library.commit
}

func checkCompatible(headers, library identity) error {
	var cause string
	switch {
	case library.version != headers.version:
		cause = fmt.Sprintf("it is version %s, and this program was built with the headers of %s", library.version, headers.version)
	case library.integerBytes != headers.integerBytes:
		cause = fmt.Sprintf("its integers have %d bytes, and those of the headers %d", library.integerBytes, headers.integerBytes)
	case !library.sameStrings:
		cause = "it was built with another _GLIBCXX_USE_CXX11_ABI than this program"
	case !library.sameLayout:
		return layoutError("Highs")
	case !library.hooked:
		cause = "its search cannot be hooked; it must be a shared library that is loaded after this code"
	default:
		return nil
	}
	return fmt.Errorf("%w: %s", ErrIncompatible, cause)
}

func layoutError(class string) error {
	headers, _ := identities()
	return fmt.Errorf("%w: its class %s is not laid out as in release %s; it was built from changed source or with other flags",
		ErrIncompatible, class, headers.version)
}
