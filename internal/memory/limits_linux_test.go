package memory

import (
	"slices"
	"testing"
	"testing/fstest"
)

func TestSharedLimits(t *testing.T) {
	const resident = 100
	for name, c := range map[string]struct {
		files map[string]string
		want  []limit
	}{
		"nothing to read": {},
		"a busy machine with swap": {
			map[string]string{"proc/meminfo": "MemTotal: 16 kB\nMemAvailable: 2 kB\nSwapFree: 1 kB\n"},
			[]limit{{ofMachine, 3172, 3172}},
		},
		"swap adds nothing to an idle one": {
			map[string]string{"proc/meminfo": "MemTotal: 16 kB\nMemAvailable: 15 kB\nSwapFree: 64 kB\n"},
			[]limit{{ofMachine, 16384, 16384}},
		},
		"version 2, with the limit on a job that has other tasks": {
			map[string]string{
				"proc/self/cgroup":                  "0::/job/step\n",
				"proc/self/mountinfo":               "30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n",
				"sys/fs/cgroup/job/step/memory.max": "max\n",
				"sys/fs/cgroup/job/memory.max":      "5000\n",
				"sys/fs/cgroup/job/memory.stat":     "anon 1100\nfile 3000\nshmem 200\n",
			},
			[]limit{{ofCgroup, 5000, 3800}},
		},
		"version 1, in a container": {
			map[string]string{
				"proc/self/cgroup": "5:cpu:/other\n4:memory:/docker/abc\n0::/\n",
				"proc/self/mountinfo": "31 22 0:27 /other /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu\n" +
					"32 22 0:28 /docker/abc /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n",
				"sys/fs/cgroup/memory/memory.limit_in_bytes": "4000\n",
				"sys/fs/cgroup/memory/memory.stat":           "total_cache 2000\ntotal_rss 100\n",
			},
			[]limit{{ofCgroup, 4000, 4000}},
		},
		"version 1, with no limit": {
			files: map[string]string{
				"proc/self/cgroup":                           "4:memory:/\n",
				"proc/self/mountinfo":                        "32 22 0:28 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n",
				"sys/fs/cgroup/memory/memory.limit_in_bytes": "9223372036854771712\n",
			},
		},
	} {
		root := fstest.MapFS{}
		for path, content := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(content)}
		}
		got := sharedLimits(root, resident)
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %#v, want %#v", name, got, c.want)
		}
	}
}
