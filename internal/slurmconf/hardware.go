package slurmconf

import (
	"math"
	"strconv"
	"strings"

	"github.com/gsl-sim/gsl/lang/source"
)

// cpus returns those of a node that jobs may use.
func (r *reader) cpus(c record) int {
	part := func(key string) int { return max(1, r.number(c.get(key), 1, maxShort)) }
	sockets := part("Sockets")
	if c.get("SocketsPerBoard").given() {
		sockets = part("SocketsPerBoard")
	}
	cores := part("Boards") * sockets * part("CoresPerSocket")
	threads := part("ThreadsPerCore")

	cpus := min(cores, maxShort+1) * threads
	if c.get("CPUs").given() {
		cpus = part("CPUs")
	}
	if cpus > maxShort {
		r.fail(source.Errorf(c.head.span, "these nodes have more than Slurm's limit of %d CPUs each", maxShort).
			Mendf("check Boards, Sockets, CoresPerSocket and ThreadsPerCore, which multiply"))
		return 1
	}

	if cpus == cores {
		threads = 1 // each core counts as one CPU
	}
	return cpus - r.systemCPUs(c, cpus, threads)
}

// systemCPUs are kept for the system, by whole cores.
func (r *reader) systemCPUs(c record, cpus, threads int) int {
	setting := c.get("CoreSpecCount")
	cores := r.number(setting, 0, maxShort)
	if c.get("CpuSpecList").given() {
		setting = c.get("CpuSpecList")
		cores = r.coresOf(setting, cpus, threads)
	}
	if cores*threads >= cpus {
		r.fail(source.Errorf(setting.span, "%s leaves none of the %d CPUs of %s for jobs", setting.key, cpus, c.head.value).Mendf("keep fewer for the system"))
		return 0
	}
	return cores * threads
}

// coresOf counts the cores that a list of CPUs touches.
func (r *reader) coresOf(p pair, cpus, threads int) int {
	cores := map[int]bool{}
	for _, item := range p.items() {
		ids, fault := parseRange(item)
		if fault != "" || ids.high >= uint64(cpus) {
			r.refuse(p, "a list of CPUs from 0 to "+strconv.Itoa(cpus-1), "0-1")
		}
		if !r.mention(float64(ids.high-ids.low)+1, p) {
			return 0
		}
		for id := int(ids.low); id <= int(ids.high); id++ {
			cores[id/threads] = true
		}
	}
	return len(cores)
}

func (r *reader) memory(c record) float64 {
	total := r.megabytes(c.get("RealMemory"))
	system := r.megabytes(c.get("MemSpecLimit"))
	if !r.consumesMemory || !c.get("RealMemory").given() {
		return math.Inf(1)
	}
	if system >= total {
		return total // Slurm drops such a limit
	}
	return total - system
}

// gpus adds up those of a list of name[:type][:no_consume][:count], and notes the other resources.
func (r *reader) gpus(p pair) int {
	total := 0
	var others []string
	if !r.mention(float64(len(p.value)), p) {
		return 0
	}
	for _, item := range splitGres(p.value) {
		fields := strings.Split(item, ":")
		last := fields[len(fields)-1]
		count, isCount := gresCount(last)
		switch {
		case isCount && count == 0:
		case !strings.EqualFold(fields[0], "gpu") || strings.Contains(strings.ToLower(item), ":no_consume"):
			others = append(others, item)
		case isCount:
			total += count
		case len(fields) > 2 || last == "" || last[0] == '-' || strings.Trim(last, "0123456789.") == "":
			r.refuse(p, "a list of name:count or name:type:count", "gpu:a100:4")
		default:
			total++
		}
	}
	if total > maxShort {
		r.refuse(p, "at most "+strconv.Itoa(maxShort)+" GPUs", "gpu:4")
	}
	if others != nil {
		p.value = strings.Join(others, ",")
		r.note(p)
	}
	return total
}

// splitGres leaves out what scontrol adds in parentheses, as in gpu:4(S:0,1).
func splitGres(text string) []string {
	var plain strings.Builder
	for text != "" {
		before, inside, _ := strings.Cut(text, "(")
		plain.WriteString(before)
		_, text, _ = strings.Cut(inside, ")")
	}
	return pair{value: plain.String()}.items()
}

// gresCount reads a number, which K, M, G, T or P may scale. It stops counting where no count of GPUs can be meant.
func gresCount(text string) (count int, ok bool) {
	digits := leadingDigits(text)
	suffix := strings.ToUpper(text[digits:])
	n, err := strconv.ParseFloat(text[:digits], 64)
	if err != nil || suffix != "" && !oneOf(suffix, "K M G T P") {
		return 0, false
	}
	if suffix != "" {
		n *= math.Pow(1024, float64(1+strings.Index("KMGTP", suffix)))
	}
	return int(min(n, maxShort+1)), true
}
