package tabular

import (
	"errors"
	"hash/crc32"
	"io"

	"github.com/gsl-sim/gsl/lang/source"
)

const sealedBlock = 16 << 10 // bytes

// A Seal holds every reading of a file to the first, block by block, so that no row is used that was not checked.
type Seal struct{ sums []uint32 }

type sealedReader struct {
	*Seal
	in     io.ReadCloser
	blocks int
	buffer []byte
	unread []byte
	err    error // what follows that
}

// Open starts a reading of the file's decoded text.
func (s *Seal) Open(path string) (io.ReadCloser, error) {
	file, err := source.Open(path)
	if err != nil {
		return nil, err
	}
	return &sealedReader{Seal: s, in: file, buffer: make([]byte, sealedBlock)}, nil
}

func (r *sealedReader) Close() error { return r.in.Close() }

func (r *sealedReader) Read(p []byte) (int, error) {
	if len(r.unread) == 0 && r.err == nil {
		r.fill()
	}
	if len(r.unread) == 0 {
		return 0, r.err
	}
	n := copy(p, r.unread)
	r.unread = r.unread[n:]
	return n, nil
}

func (r *sealedReader) fill() {
	size := 0
	for size < sealedBlock && r.err == nil {
		var n int
		n, r.err = r.in.Read(r.buffer[size:])
		size += n
	}
	r.unread = r.buffer[:size]
	if r.err != nil && !errors.Is(r.err, io.EOF) && r.blocks == len(r.sums) {
		return
	}

	sum := crc32.ChecksumIEEE(r.unread)
	if r.blocks == len(r.sums) {
		r.sums = append(r.sums, sum)
	}
	if r.sums[r.blocks] != sum {
		r.unread = nil
		r.err = source.Errorf(source.Span{}, "the file changed while it was being replayed").Mendf("run again once it is complete")
	}
	r.blocks++
}
