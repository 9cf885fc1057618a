package results

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"os"
)

const (
	pageSize  = 1024 // records
	openPages = 64
)

// A spool puts rows, which come in any order, back into that of their numbers
// without holding them in memory. Each has a fixed place in a file, and the
// pages of the highest numbers are buffered.
type spool struct {
	file    *os.File
	columns []column
	record  []byte // a byte that says that the row exists, and eight for each column
	pages   [openPages]page
	texts   *textStore
}

type column struct {
	name   string
	isText bool
}

// A cell is a number or a text, as its column says.
type cell struct {
	number float64
	text   string
}

type page struct {
	number  int64
	records []byte
}

func newSpool(path string, columns ...column) (*spool, error) {
	file, err := os.Create(path)
	if err != nil {
		return nil, err
	}
	texts, err := newTextStore(path + ".texts")
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return &spool{file: file, columns: columns, record: make([]byte, 1+8*len(columns)), texts: texts}, nil
}

// encode fills the record.
func (s *spool) encode(cells []cell) (err error) {
	s.record[0] = 1
	for i, c := range cells {
		word := math.Float64bits(c.number)
		if s.columns[i].isText {
			word, err = s.texts.put(c.text)
		}
		if err != nil {
			return err
		}
		binary.LittleEndian.PutUint64(s.record[1+8*i:], word)
	}
	return nil
}

// decode gives the record's cells as CSV has them.
func (s *spool) decode(cells []string) error {
	for i, c := range s.columns {
		word := binary.LittleEndian.Uint64(s.record[1+8*i:])
		if !c.isText {
			cells[i] = Number(math.Float64frombits(word))
			continue
		}
		text, err := s.texts.get(word)
		if err != nil {
			return err
		}
		cells[i] = Text(text)
	}
	return nil
}

func (s *spool) add(row int64, cells ...cell) error {
	err := s.encode(cells)
	if err != nil {
		return err
	}

	number, size := row/pageSize, int64(len(s.record))
	p := &s.pages[number%openPages]
	if p.records != nil && number < p.number {
		_, err = s.file.WriteAt(s.record, row*size)
		return err
	}
	if p.records == nil || number > p.number {
		err = s.flush(p)
		if err != nil {
			return err
		}
		p.number, p.records = number, make([]byte, pageSize*size)
	}
	copy(p.records[row%pageSize*size:], s.record)
	return nil
}

func (s *spool) flush(p *page) error {
	_, err := s.file.WriteAt(p.records, p.number*int64(len(p.records)))
	return err
}

func (s *spool) remove() {
	s.texts.remove()
	_ = s.file.Close()
	_ = os.Remove(s.file.Name()) // it may be gone already
}

// writeTable writes the rows out as CSV, and gives the spool's room on the disk back.
func (s *spool) writeTable(path string) error {
	defer s.remove()
	cells := make([]string, len(s.columns))
	for i, c := range s.columns {
		cells[i] = c.name
	}
	t, err := newTable(path, cells...)
	for i := 0; i < openPages && err == nil; i++ {
		err = s.flush(&s.pages[i])
	}
	if t == nil {
		return err
	}
	if err == nil {
		err = s.texts.seal()
	}
	for in := bufio.NewReaderSize(s.file, 1<<16); err == nil; {
		_, err = io.ReadFull(in, s.record)
		if err != nil || s.record[0] == 0 {
			continue
		}

		err = s.decode(cells)
		if err == nil {
			err = t.row(cells...)
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return errors.Join(err, t.close())
}
