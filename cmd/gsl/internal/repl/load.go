package repl

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/gsl-sim/gsl/interp"
	"github.com/gsl-sim/gsl/lang/source"
)

// A loadRequest is what follows :load. An empty path starts from nothing.
type loadRequest struct {
	path     string
	settings []string // NAME=VALUE
	seed     *uint64
}

// line writes the request as a session keeps it.
func (l loadRequest) line() string {
	all := []string{loadCommand}
	if l.path != "" {
		all = append(all, quote(filepath.ToSlash(l.path)))
	}
	for _, setting := range l.settings {
		all = append(all, "--set", quote(setting))
	}
	if l.seed != nil {
		all = append(all, "--seed", fmt.Sprint(*l.seed))
	}
	return strings.Join(all, " ")
}

func (r *REPL) parseLoad(argument string) (request loadRequest, err error) {
	for all := words(argument); len(all) > 0; all = all[1:] {
		word := unquote(all[0])
		value := r.settingIn(all[min(1, len(all)-1)])
		seed, notSeed := strconv.ParseUint(value, 10, 64)
		switch {
		case word == "--set" && strings.Contains(value, "="):
			request.settings = append(request.settings, value)
			all = all[1:]
		case word == "--seed" && notSeed == nil:
			request.seed = &seed
			all = all[1:]
		case request.path == "" && !strings.HasPrefix(word, "--"):
			request.path = r.pathIn(all[0])
		default:
			return request, usage("cannot make sense of %s", word).Mendf(`write it like :load "my model.gsl" --set size=5MB --seed 2`)
		}
	}
	return request, nil
}

// Start loads a script with some settings, replays a saved session or, if the path is empty, starts from nothing.
func (r *REPL) Start(ctx context.Context, path string, settings []string, seed *uint64) error {
	r.starting = true
	defer func() { r.starting = false }()
	_, err := r.do(ctx, loadRequest{path, settings, seed}.line())
	return err
}

func (r *REPL) load(ctx context.Context, argument string) error {
	request, err := r.parseLoad(argument)
	if err != nil {
		return err
	}
	if r.replaying {
		return r.reopen(ctx, request)
	}
	request.path = locate(request.path)
	if !IsSaved(request.path) {
		return r.open(ctx, request, "")
	}
	if len(request.settings) > 0 || request.seed != nil {
		return usage("%s is a saved session, which has its own settings and seed", request.path).Mendf("edit its :load line")
	}
	return r.replay(ctx, request.path)
}

// reopen carries out the :load of a session, which may come from another machine.
func (r *REPL) reopen(ctx context.Context, saved loadRequest) error {
	path, cut := relocate(saved.path)
	moved := loadRequest{path: path, seed: saved.seed}
	for _, setting := range saved.settings {
		name, value, _ := strings.Cut(setting, "=")
		moved.settings = append(moved.settings, name+"="+relocateValue(value))
	}
	given := maps.Clone(r.given)
	err := r.open(ctx, moved, cut)
	if err == nil || path == saved.path && slices.Equal(moved.settings, saved.settings) {
		return err
	}

	// A backslash can also be a part of a name.
	r.given = given
	r.freshFiles = nil
	retryErr := r.open(ctx, saved, "")
	if retryErr == nil {
		return nil
	}
	return err
}

func (r *REPL) open(ctx context.Context, request loadRequest, cut string) error {
	loader := interp.Loader{Settings: map[string]string{}}
	loader.Read = func(path string, limit int) (*source.File, error) { return r.read(path, cut, limit) }
	for _, setting := range request.settings {
		name, text, _ := strings.Cut(setting, "=")
		loader.Settings[strings.TrimSpace(name)] = text
	}
	options := r.lastRunOnly(r.Options)
	options.OnRead = r.noteData
	options.Seed = cmp.Or(request.seed, options.Seed)
	r.data = nil
	session, err := loader.NewSession(ctx, request.path, options)
	if err != nil {
		return err
	}

	r.close()
	r.session = session
	r.script = request.path
	r.entry = request.line()
	r.begun = false
	r.folder, _ = os.Getwd() // only --watch needs it
	if r.OnLoad != nil {
		r.OnLoad()
	}
	return nil
}

func (r *REPL) close() {
	if r.session != nil {
		r.Run().Close()
	}
}
