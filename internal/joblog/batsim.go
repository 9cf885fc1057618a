package joblog

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/lang/source"
)

type batsimJob struct {
	ID, Profile, User      jsonWord
	Subtime, Res, Walltime jsonNumber
}

type batsimProfile struct {
	Type  string
	Delay jsonNumber
}

func (p batsimProfile) isDelay() bool {
	return strings.EqualFold(p.Type, "delay") || strings.EqualFold(p.Type, "DelayProfile")
}

func openBatsim(file *head, rules Rules) (*Log, error) {
	profiles, err := readProfiles(file)
	if err != nil {
		return nil, err
	}
	others := map[string]int{}
	log := newLog(Batsim, rules, func() (reader, error) {
		in, err := openJSON(file)
		return &batsimReader{jsonFile: in, profiles: profiles, others: others}, err
	})

	err = log.check()
	if err != nil {
		return nil, err
	}
	if len(others) > 0 {
		log.Close()
		return nil, refuseProfiles(file.path, others)
	}
	log.conclude(false)
	return log, nil
}

func refuseProfiles(path string, jobsByType map[string]int) error {
	var kinds []string
	for _, kind := range slices.Sorted(maps.Keys(jobsByType)) {
		kinds = append(kinds, fmt.Sprintf("%s (%s)", kind, say.Count(jobsByType[kind], "job", "jobs")))
	}
	return say.Errorf("gsl replays only the delay profiles of Batsim, but %s has %s", path, source.List(kinds, "and")).
		Mendf("give those jobs profiles of the type delay, with the times that they took in Batsim")
}

// readProfiles has a pass of its own, since they mostly follow the jobs.
func readProfiles(file *head) (map[string]batsimProfile, error) {
	in, err := openJSON(file)
	if err != nil {
		return nil, err
	}
	defer in.Close()

	profiles := map[string]batsimProfile{}
	for {
		key, err := in.nextKey()
		switch {
		case errors.Is(err, io.EOF):
			return profiles, nil
		case err != nil:
		case key == "profiles":
			err = addProfiles(in, profiles)
		default:
			err = in.skip()
		}
		if err != nil {
			return nil, err
		}
	}
}

func addProfiles(in *jsonFile, profiles map[string]batsimProfile) error {
	err := in.enter('{', "profiles")
	if err != nil {
		return err
	}
	for in.decoder.More() {
		token, err := in.decoder.Token()
		if err != nil {
			return in.explain(err)
		}
		var profile batsimProfile
		err = in.decode(&profile)
		if err != nil {
			return err
		}
		name, _ := token.(string)
		profiles[name] = profile
	}
	return in.enter('}', "profiles")
}

type batsimReader struct {
	*jsonFile
	profiles map[string]batsimProfile
	others   map[string]int // the jobs whose profiles are no delays, by type
}

func (b *batsimReader) read(r *record) error {
	var job batsimJob
	err := b.nextJob(&job)
	if err != nil {
		return err
	}
	profile, exists := b.profiles[string(job.Profile)]
	if !exists {
		return b.errorf("job %s has the profile %q, which is not among the profiles", job.ID, job.Profile).Mendf("add it")
	}
	if !profile.isDelay() {
		b.others[cmp.Or(profile.Type, "no type")]++
	}
	if job.Res.value != math.Trunc(job.Res.value) {
		return b.errorf("the res of job %s is not a whole number", job.ID).Mendf("round it up")
	}

	r.setID(string(job.ID))
	r.name = string(job.Profile)
	r.who.user = string(job.User)
	r.submit = job.Subtime.get()
	r.run = profile.Delay.get()
	r.limit = job.Walltime.get()
	r.size = job.Res.get()
	return nil
}
