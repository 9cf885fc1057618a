package results

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"os"

	"github.com/gsl-sim/gsl/interp"
)

const (
	recordSize = 6 * 8
	pageSize   = 1024 // records
	openPages  = 64
)

// A spool puts transfers, which end in any order, back into that of their ids
// without holding them in memory. Each has a fixed place in a file, and the
// pages of the newest ids are buffered.
type spool struct {
	file  *os.File
	pages [openPages]page
	texts []string
	index map[string]uint64 // from 1, so that a zero marks an id with no transfer
}

type page struct {
	number  int64
	records []byte
}

func newSpool(path string) (*spool, error) {
	file, err := os.Create(path)
	if err != nil {
		return nil, err
	}
	return &spool{file: file, index: map[string]uint64{}}, nil
}

func (s *spool) intern(text string) uint64 {
	if s.index[text] == 0 {
		s.texts = append(s.texts, text)
		s.index[text] = uint64(len(s.texts))
	}
	return s.index[text]
}

func (s *spool) add(t interp.Transfer) error {
	var record [recordSize]byte
	for i, word := range [...]uint64{
		s.intern(t.Status), s.intern(t.From), s.intern(t.To), math.Float64bits(t.Size), math.Float64bits(t.Start), math.Float64bits(t.Finish),
	} {
		binary.LittleEndian.PutUint64(record[8*i:], word)
	}
	number := t.ID / pageSize
	p := &s.pages[number%openPages]
	if p.records != nil && number < p.number {
		_, err := s.file.WriteAt(record[:], t.ID*recordSize)
		return err
	}
	if p.records == nil || number > p.number {
		if err := s.flush(p); err != nil {
			return err
		}
		p.number, p.records = number, make([]byte, pageSize*recordSize)
	}
	copy(p.records[t.ID%pageSize*recordSize:], record[:])
	return nil
}

func (s *spool) flush(p *page) error {
	_, err := s.file.WriteAt(p.records, p.number*pageSize*recordSize)
	return err
}

func (s *spool) each(visit func(interp.Transfer) error) error {
	for i := range s.pages {
		if err := s.flush(&s.pages[i]); err != nil {
			return err
		}
	}
	in := bufio.NewReader(s.file)
	var record [recordSize]byte
	word := func(i int) uint64 { return binary.LittleEndian.Uint64(record[8*i:]) }
	for id := int64(0); ; id++ {
		if _, err := io.ReadFull(in, record[:]); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if word(0) == 0 {
			continue
		}
		if err := visit(interp.Transfer{
			ID: id, Status: s.texts[word(0)-1], From: s.texts[word(1)-1], To: s.texts[word(2)-1],
			Size: math.Float64frombits(word(3)), Start: math.Float64frombits(word(4)), Finish: math.Float64frombits(word(5)),
		}); err != nil {
			return err
		}
	}
}
