package modelfile

const mebibyte = 1 << 20

// limits bounds the time, memory and disk that any input can take.
type limits struct {
	size   int64 // bytes in the file, both before and after unpacking
	line   int   // bytes in a line; some writers put a whole objective on one
	filler int   // bytes on end of comments, titles and blank lines
	// An archive may unpack to grace bytes, or to expansion times its size if
	// that is more. This stops a bomb long before it reaches size.
	grace, expansion int64
}

var defaultLimits = limits{
	size:      2048 * mebibyte,
	line:      64 * mebibyte,
	filler:    64 * mebibyte,
	grace:     64 * mebibyte,
	expansion: 250,
}

func (l limits) checkSize(size int64) error {
	if size > l.size {
		return refusal(ErrTooLarge, 0, "the limit is %d MiB, packed or unpacked", l.size/mebibyte)
	}
	return nil
}

func (l limits) checkExpansion(packed, unpacked int64) error {
	if unpacked > max(l.grace, l.expansion*packed) {
		return refusal(ErrTooLarge, 0, "it unpacks to over %d times its size; if it is a model, unpack it first", l.expansion)
	}
	return l.checkSize(unpacked)
}

func (l limits) checkFiller(size, line int) error {
	if size > l.filler {
		return refusal(ErrTooLarge, line, "over %d MiB of text on end is no part of a model", l.filler/mebibyte)
	}
	return nil
}
