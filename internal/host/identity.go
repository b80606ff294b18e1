package host

// #include "binding/binding.h"
import "C"

import (
	"errors"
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

// Version returns the version and commit of the library in use.
func Version() (version, commit string) {
	_, library := identities()
	return library.version, library.commit
}

// HasZlib reports whether the library reads compressed files.
func HasZlib() bool { return C.vpc_has_zlib() != 0 }

// Mismatch says why the library does not fit the headers of the build, or returns nil.
func Mismatch() error { return compare(identities()) }

func compare(headers, library identity) error {
	switch {
	case library.version != headers.version:
		return fmt.Errorf("it is version %s, and this program was built with the headers of %s", library.version, headers.version)
	case library.integerBytes != headers.integerBytes:
		return fmt.Errorf("its integers have %d bytes, and those of the headers %d", library.integerBytes, headers.integerBytes)
	case !library.sameStrings:
		return errors.New("it was built with another _GLIBCXX_USE_CXX11_ABI than this program")
	case !library.sameLayout:
		return layoutError("Highs")
	case !library.hooked:
		return errors.New("its search cannot be hooked; it must be a shared library that is loaded after this code")
	}
	return nil
}

func layoutError(class string) error {
	headers, _ := identities()
	return fmt.Errorf("its class %s is not laid out as in release %s; it was built from changed source or with other flags",
		class, headers.version)
}
