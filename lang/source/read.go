package source

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// Open returns a file's text as UTF-8 with "\n" line ends. It undoes gzip, reads
// UTF-16, UTF-32 and what XML declares, drops a byte-order mark, and takes other bytes that are not UTF-8
// as Windows-1252. Its errors, and the reader's, are diagnostics without a span.
func Open(path string) (io.ReadCloser, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, unreadable(path, err)
	case info.IsDir():
		return nil, Errorf(Span{}, "cannot read %s: it is a folder", path).Mendf("name a file in it")
	case !info.Mode().IsRegular():
		return nil, Errorf(Span{}, "cannot read %s: it is not a plain file", path).Mendf("save its text to a file first")
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	text, err := decode(bufio.NewReader(file))
	if err != nil {
		_ = file.Close() // nothing was written
		return nil, unreadable(path, err)
	}
	return &textFile{text, file, path}, nil
}

// Read returns a whole file, decoded as Open does, or refuses it past limit bytes.
func Read(path string, limit int) (*File, error) {
	file, err := Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	size := unpackedSize(path, int64(limit))
	if size > int64(limit) {
		return nil, tooLarge(path, limit)
	}
	return readText(file, path, int(size), limit)
}

// ReadFrom is Read for a stream, which messages call by a name.
func ReadFrom(in io.Reader, name string, limit int) (*File, error) {
	text, err := decode(bufio.NewReader(in))
	if err != nil {
		return nil, unreadable(name, err)
	}
	return readText(&textFile{text: text, path: name}, name, 0, limit)
}

func readText(in io.Reader, path string, size, limit int) (*File, error) {
	var text strings.Builder
	text.Grow(size)
	_, err := io.CopyBuffer(&text, io.LimitReader(in, int64(limit)+1), make([]byte, 4096))
	if err != nil {
		return nil, err
	} else if text.Len() > limit {
		return nil, tooLarge(path, limit)
	}
	return &File{Path: path, Text: text.String()}, nil
}

func tooLarge(path string, limit int) error {
	return Errorf(Span{}, "cannot read %s: it holds more than the limit of %d MiB", path, limit>>20).Mendf("check that this is the right file, or split it")
}

// unpackedSize lets a file that is too large be refused without holding it. It stops counting past a limit, and leaves errors to the reading.
func unpackedSize(path string, limit int64) (size int64) {
	file, err := os.Open(path)
	if err != nil {
		return 0
	}
	defer func() { _ = file.Close() }()
	unpacked, err := gzip.NewReader(file)
	if err != nil {
		size, _ = file.Seek(0, io.SeekEnd)
		return size
	}
	size, _ = io.Copy(io.Discard, io.LimitReader(unpacked, limit+1))
	return size
}

// Resolve returns the path of a file that f names, relative to f's folder.
func (f *File) Resolve(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(filepath.Dir(f.Path), path)
}

// Place returns err as a diagnostic, and points it at a span if it has none.
func Place(err error, at Span) *Diagnostic {
	var d *Diagnostic
	if !errors.As(err, &d) {
		return Errorf(at, "%v", err)
	}
	if d.Span.File == nil {
		d.Span = at
	}
	return d
}

type textFile struct {
	text io.Reader
	io.Closer
	path string
}

func (f *textFile) Read(p []byte) (int, error) {
	n, err := f.text.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = unreadable(f.path, err)
	}
	return n, err
}

func unreadable(path string, err error) *Diagnostic {
	if errors.Is(err, fs.ErrNotExist) {
		entries, _ := os.ReadDir(filepath.Dir(path)) // only for the suggestion
		names := make([]string, len(entries))
		for i, entry := range entries {
			names[i] = entry.Name()
		}
		return Errorf(Span{}, "cannot read %s: there is no such file", path).
			Mendf("a path in a file starts from that file's folder, and one on the command line from the working folder").
			Suggest(filepath.Base(path), names)
	}
	var pathError *fs.PathError
	if errors.As(err, &pathError) {
		err = pathError.Err
	}
	return Errorf(Span{}, "cannot read %s: %v", path, err)
}

func decode(in *bufio.Reader) (io.Reader, error) {
	head, _ := in.Peek(4) // a shorter file is fine, and a failure shows again on reading
	if bytes.HasPrefix(head, []byte("\x1f\x8b")) {
		unpacked, err := gzip.NewReader(in)
		if err != nil {
			return nil, err
		}
		in = bufio.NewReader(unpacked)
		head, _ = in.Peek(4)
	}
	var decoder transform.Transformer = transform.Nop
	mark := string(head)
	switch {
	case mark == "PK\x03\x04" || mark == "\xd0\xcf\x11\xe0":
		return nil, errors.New("it is a workbook or an archive; save it as plain text or CSV")
	case mark == "<?xm":
		text, err := asDeclared(in)
		return transform.NewReader(text, new(cleaner)), err
	case mark == "\xff\xfe\x00\x00" || mark == "\x00\x00\xfe\xff":
		decoder = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder()
	case strings.HasPrefix(mark, "\xff\xfe") || len(mark) == 4 && mark[1] == 0 && mark[3] == 0:
		decoder = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder()
	case strings.HasPrefix(mark, "\xfe\xff") || len(mark) == 4 && mark[0] == 0 && mark[2] == 0:
		decoder = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder()
	}
	return transform.NewReader(in, transform.Chain(decoder, new(cleaner))), nil
}

// A cleaner mends line ends, byte-order marks and bytes that are not UTF-8.
type cleaner struct{ afterReturn bool }

func (c *cleaner) Reset() { c.afterReturn = false }

func (c *cleaner) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		if len(dst)-written < utf8.UTFMax {
			return written, read, transform.ErrShortDst
		}
		if b := src[read]; b >= ' ' && b < utf8.RuneSelf {
			dst[written], written, read, c.afterReturn = b, written+1, read+1, false
			continue
		}
		r, size := rune(src[read]), 1
		if r >= utf8.RuneSelf {
			if !atEOF && !utf8.FullRune(src[read:]) {
				return written, read, transform.ErrShortSrc
			}

			r, size = utf8.DecodeRune(src[read:])
			if size == 1 {
				r = charmap.Windows1252.DecodeByte(src[read])
			}
		}
		read += size
		switch {
		case r == 0:
			return written, read, errors.New("it holds a NUL byte, so it is not a text file")
		case r == '\ufeff', r == '\n' && c.afterReturn:
		case r == '\r':
			written += utf8.EncodeRune(dst[written:], '\n')
		default:
			written += utf8.EncodeRune(dst[written:], r)
		}
		c.afterReturn = r == '\r'
	}
	return written, read, nil
}
