package study

import (
	"bufio"
	"bytes"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/results"
)

const (
	journalFolder = "journal"
	journalSuffix = ".runs"
	syncEvery     = time.Second
)

// A journal is where a folder's runs are kept. Each process appends to a file of its own, a line for each run, so
// that none needs a lock. A line counts only if it is whole and its checksum holds, which makes storing a run atomic.
type journal struct {
	folder  string
	prefix  string // of the files that it writes and reads
	file    *os.File
	failure error
	synced  time.Time
	offsets map[string]int64 // how far each file has been read
}

func newJournal(folder string) *journal {
	return &journal{folder: folder, synced: time.Now(), offsets: map[string]int64{}}
}

func encodeLine(r *Record) ([]byte, error) {
	content, err := json.Marshal(r)
	return fmt.Appendf(nil, "%08x %s\n", crc32.ChecksumIEEE(content), content), err
}

func decodeLine(line []byte) *Record {
	sum, content, _ := bytes.Cut(bytes.TrimRight(line, "\r\n"), []byte(" "))
	if string(sum) != fmt.Sprintf("%08x", crc32.ChecksumIEEE(content)) {
		return nil
	}

	r := new(Record)
	err := json.Unmarshal(content, r)
	if err != nil {
		return nil
	}
	return r
}

func (j *journal) append(line []byte) error {
	if j.file == nil && j.failure == nil {
		folder := filepath.Join(j.folder, journalFolder)
		j.failure = results.CreateIn(folder, func() (err error) {
			j.file, err = os.OpenFile(filepath.Join(folder, j.prefix+rand.Text()+journalSuffix), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
			return err
		})
	}
	if j.failure == nil {
		_, j.failure = j.file.Write(line)
	}
	if j.failure == nil && time.Since(j.synced) > syncEvery {
		j.failure, j.synced = j.file.Sync(), time.Now()
	}
	return results.Unwritable(j.folder, j.failure)
}

func (j *journal) close() error {
	if j.file == nil {
		return nil
	}
	file := j.file
	j.file = nil
	return results.Unwritable(j.folder, errors.Join(file.Sync(), file.Close()))
}

// readNew gives the records that have been added since the last call. It may give one again.
func (j *journal) readNew(give func(*Record)) error {
	entries, err := os.ReadDir(filepath.Join(j.folder, journalFolder))
	if notYetShown(err) {
		return nil
	}
	for i := 0; i < len(entries) && err == nil; i++ {
		name := entries[i].Name()
		if strings.HasPrefix(name, j.prefix) && filepath.Ext(name) == journalSuffix && entries[i].Type().IsRegular() {
			err = j.readFile(name, give)
		}
		if notYetShown(err) {
			err = nil
		}
	}
	if err != nil {
		return fmt.Errorf("cannot read the runs in %s: %w", j.folder, err)
	}
	return nil
}

// notYetShown knows the errors of a shared disk whose view of a file is out of date.
func notYetShown(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ESTALE)
}

func (j *journal) readFile(name string, give func(*Record)) error {
	file, err := os.Open(filepath.Join(j.folder, journalFolder, name))
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	_, err = file.Seek(j.offsets[name], io.SeekStart)
	if err != nil {
		return err
	}

	hasHole := false
	for in := bufio.NewReader(file); ; {
		line, err := in.ReadBytes('\n')
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		// NFS shows zeros for what another machine has yet to send, so the next call reads from there again.
		hasHole = hasHole || bytes.IndexByte(line, 0) >= 0
		if !hasHole {
			j.offsets[name] += int64(len(line))
		}

		r := decodeLine(line)
		if r != nil {
			give(r)
		}
	}
}
