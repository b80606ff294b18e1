// Command strip-profile copies a Go profile from standard input to standard output, without its file paths.
// The compiler does not need them, and they are those of one machine.
//
// It is a module of its own, so that programs which import highs-vpc do not depend on pprof.
package main

import (
	"log"
	"os"

	"github.com/google/pprof/profile"
)

func main() {
	p, err := profile.Parse(os.Stdin)
	if err != nil {
		log.Fatal(err)
	}
	for _, function := range p.Function {
		function.Filename = ""
	}
	for _, mapping := range p.Mapping {
		mapping.File = ""
	}
	if err := p.Write(os.Stdout); err != nil {
		log.Fatal(err)
	}
}
