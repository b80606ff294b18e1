package catalogue

import (
	"bufio"
	"compress/bzip2"
	"compress/gzip"
	"io"
	"os"
	"strings"
)

// Maximises reports whether the model at path maximises. The sense cannot be
// guessed from the LP bound and the optimum: a wrong optimum would then pass.
// A file that cannot be read is left for the solver to diagnose.
func Maximises(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	text, err := decompress(bufio.NewReader(file))
	if err != nil {
		return false
	}
	inMPS, senseFollows := false, false
	for lines := bufio.NewReader(text); err == nil; {
		var line string
		line, err = lines.ReadString('\n')
		words := strings.Fields(strings.ToUpper(strings.TrimPrefix(line, "\uFEFF")))
		switch {
		case len(words) == 0 || words[0][0] == '*' || words[0][0] == '\\':
		case words[0] == "OBJSENSE" && len(words) <= 2:
			if len(words) == 2 {
				return strings.HasPrefix(words[1], "MAX")
			}
			senseFollows = true
		case words[0] == "NAME" || words[0] == "ROWS":
			inMPS = true
		case senseFollows || !inMPS: // An LP file opens with its sense.
			return strings.HasPrefix(words[0], "MAX")
		}
	}
	return false
}

func decompress(file *bufio.Reader) (io.Reader, error) {
	magic, _ := file.Peek(3) // A shorter file is no archive.
	switch string(magic) {
	case "\x1f\x8b\x08":
		return gzip.NewReader(file)
	case "BZh":
		return bzip2.NewReader(file), nil
	}
	return file, nil
}
