package results

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"os"
)

const (
	mostHeldTexts = 1 << 14
	longestHeld   = 128
	inFile        = 1 << 63 // marks a word that is a place in the file

	blockSize  = 8 << 10
	openBlocks = 512
)

// A textStore turns texts into words for a spool, and later back. The first few thousand stay in memory, where those
// that recur are found again. The rest go to a file, since each job may have a name and a list of hosts of its own.
type textStore struct {
	held  []string
	index map[string]uint64

	file   *os.File
	writer *bufio.Writer
	size   uint64
	blocks [openBlocks]block // those last read
}

type block struct {
	number uint64
	bytes  []byte
}

func newTextStore(path string) (*textStore, error) {
	file, err := os.Create(path)
	if err != nil {
		return nil, err
	}
	return &textStore{held: []string{""}, index: map[string]uint64{}, file: file, writer: bufio.NewWriterSize(file, 8*blockSize)}, nil
}

func (s *textStore) put(text string) (word uint64, err error) {
	word, known := s.index[text]
	if known || text == "" {
		return word, nil
	}
	if len(s.held) < mostHeldTexts && len(text) <= longestHeld {
		s.index[text] = uint64(len(s.held))
		s.held = append(s.held, text)
		return s.index[text], nil
	}

	word = inFile | s.size
	s.size += 4 + uint64(len(text))
	_, _ = s.writer.Write(binary.LittleEndian.AppendUint32(s.writer.AvailableBuffer(), uint32(len(text)))) // the writer keeps its first error
	_, err = s.writer.WriteString(text)
	return word, err
}

// seal comes after the last put, and before the first get.
func (s *textStore) seal() error { return s.writer.Flush() }

func (s *textStore) get(word uint64) (string, error) {
	if word&inFile == 0 {
		return s.held[word], nil
	}

	at := word &^ inFile
	var length [4]byte
	err := s.read(length[:], at)
	if err != nil {
		return "", err
	}
	text := make([]byte, binary.LittleEndian.Uint32(length[:]))
	err = s.read(text, at+4)
	return string(text), err
}

// read goes through the blocks, since rows are read in nearly the order that they came.
func (s *textStore) read(into []byte, at uint64) error {
	for len(into) > 0 {
		number := at / blockSize
		b := &s.blocks[number%openBlocks]
		if b.bytes == nil || b.number != number {
			err := s.load(b, number)
			if err != nil {
				return err
			}
		}

		copied := copy(into, b.bytes[at%blockSize:])
		into = into[copied:]
		at += uint64(copied)
	}
	return nil
}

func (s *textStore) load(b *block, number uint64) error {
	if b.bytes == nil {
		b.bytes = make([]byte, blockSize)
	}
	b.number = number

	start := number * blockSize
	_, err := s.file.ReadAt(b.bytes[:min(blockSize, s.size-start)], int64(start))
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}

func (s *textStore) remove() {
	_ = s.file.Close()
	_ = os.Remove(s.file.Name()) // it may be gone already
}
