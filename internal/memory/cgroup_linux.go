package memory

import (
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"
)

// A hierarchy is how one version of cgroups names things.
type hierarchy struct {
	system     string // the type of its mount
	controller string // as /proc/self/cgroup lists it
	limitFile  string
	// The figures of memory.stat that cannot be reclaimed, as cached files can.
	private, shared string
}

// cgroupLimits returns the limit of the process's cgroup, and of each above it.
func cgroupLimits(root fs.FS, resident float64) (limits []limit) {
	for _, h := range []hierarchy{
		{"cgroup", "memory", "memory.limit_in_bytes", "total_rss", "total_shmem"},
		{"cgroup2", "", "memory.max", "anon", "shmem"},
	} {
		for _, folder := range h.folders(root) {
			content, _ := fs.ReadFile(root, path.Join(folder, h.limitFile))
			bytes, err := strconv.ParseFloat(strings.TrimSpace(string(content)), 64)
			if err != nil || bytes >= 1<<62 { // both stand for no limit
				continue
			}
			held := readFigures(root, path.Join(folder, "memory.stat"))
			others := max(0, held[h.private]+held[h.shared]-resident)
			limits = append(limits, limit{ofCgroup, bytes, bytes - others})
		}
	}
	return limits
}

// folders returns those of the process's cgroup and its ancestors, as far as they are mounted.
func (h hierarchy) folders(root fs.FS) (all []string) {
	group := h.ownGroup(root)
	for line := range linesOf(root, "proc/self/mountinfo") {
		before, after, _ := strings.Cut(line, " - ")
		mount, system := strings.Fields(before), strings.Fields(after)
		if len(mount) < 5 || len(system) < 3 || system[0] != h.system {
			continue
		}
		if h.controller != "" && !slices.Contains(strings.Split(system[2], ","), h.controller) {
			continue
		}

		// A container sees its own part of the tree at the mount point.
		inner, isWithin := strings.CutPrefix(group+"/", strings.TrimSuffix(mount[3], "/")+"/")
		if !isWithin {
			continue
		}
		top := strings.TrimPrefix(mount[4], "/")
		for folder := path.Clean("/" + inner); folder != "/"; folder = path.Dir(folder) {
			all = append(all, path.Join(top, folder))
		}
		return append(all, top)
	}
	return nil
}

func (h hierarchy) ownGroup(root fs.FS) string {
	for line := range linesOf(root, "proc/self/cgroup") {
		parts := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(parts) == 3 && slices.Contains(strings.Split(parts[1], ","), h.controller) {
			return parts[2]
		}
	}
	return ""
}
