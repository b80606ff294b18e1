package modelfile

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
)

const (
	gzipMagic  = "\x1f\x8b"
	tarMagicAt = 257
	// magicLength is enough of a file to tell any archive by.
	magicLength = tarMagicAt + len("ustar  \x00")
)

var foreignArchives = map[string]string{
	"PK\x03\x04": "zip", "\xfd7zXZ\x00": "xz", "\x28\xb5\x2f\xfd": "Zstandard",
	"7z\xbc\xaf\x27\x1c": "7-Zip", "Rar!\x1a\x07": "RAR",
}

// packing names the kind of archive that data starts, if any.
func packing(data []byte) string {
	for magic, name := range foreignArchives {
		if bytes.HasPrefix(data, []byte(magic)) {
			return name
		}
	}
	switch tar := data[min(tarMagicAt, len(data)):]; {
	case bytes.HasPrefix(data, []byte(gzipMagic)):
		return "gzip"
	case len(data) > 3 && string(data[:3]) == "BZh" && isDigit(data[3]):
		return "bzip2"
	case bytes.HasPrefix(tar, []byte("ustar\x00")), bytes.HasPrefix(tar, []byte("ustar  \x00")):
		return "tar"
	}
	return ""
}

// archive reads what an archive unpacks to.
type archive struct {
	kind     string
	unpacked io.Reader
	err      error // the first, which every later Read gives again
}

func openArchive(kind string, packed *bufio.Reader) (*archive, error) {
	switch kind {
	case "gzip":
		return &archive{kind: kind, unpacked: &gzipMembers{packed: packed}}, nil
	case "bzip2":
		return &archive{kind: kind, unpacked: bzip2.NewReader(packed)}, nil
	}
	return nil, faultAt(0, "%s archives are not read: unpack the model, or use gzip or bzip2", kind)
}

func (a *archive) Read(p []byte) (n int, err error) {
	if a.err == nil {
		n, err = a.unpacked.Read(p)
		a.err = a.explain(err)
	}
	return n, a.err
}

// explain words the archive's own faults, and passes on those of its source.
func (a *archive) explain(err error) error {
	_, refused := errors.AsType[*Error](err)
	_, unreadable := errors.AsType[*fs.PathError](err)
	switch {
	case err == nil, refused, unreadable, errors.Is(err, io.EOF), errors.Is(err, ErrTooLarge):
		return err
	case errors.Is(err, io.ErrUnexpectedEOF):
		return refusal(ErrTruncated, 0, "the %s archive is cut short", a.kind)
	}
	return faultAt(0, "the %s archive is damaged (%v)", a.kind, err)
}

func (a *archive) isPlainGzip() bool {
	members, ok := a.unpacked.(*gzipMembers)
	return ok && members.padding == 0
}

// gzipMembers passes over padding after the last member, as the gzip program does.
type gzipMembers struct {
	packed   *bufio.Reader
	member   gzip.Reader
	inMember bool
	padding  int64
}

func (g *gzipMembers) Read(p []byte) (n int, err error) {
	for n == 0 && err == nil && len(p) > 0 {
		if !g.inMember {
			err = g.nextMember()
			continue
		}
		n, err = g.member.Read(p)
		if errors.Is(err, io.EOF) {
			g.inMember, err = false, nil
		}
	}
	return n, err
}

func (g *gzipMembers) nextMember() error {
	magic, err := g.packed.Peek(len(gzipMagic))
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	if string(magic) != gzipMagic {
		// Reading to the end also checks the sum of an archive around this one.
		g.padding, err = io.Copy(io.Discard, g.packed)
		return cmp.Or(err, io.EOF)
	}
	if err := g.member.Reset(g.packed); err != nil {
		return err
	}
	g.member.Multistream(false)
	g.inMember = true
	return nil
}
