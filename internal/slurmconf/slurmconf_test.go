package slurmconf

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/gsl-sim/gsl/lang/source"
)

const mib = 1 << 20

var none = math.Inf(1)

func read(t *testing.T, text string) *Config {
	t.Helper()
	config, err := parse(&source.File{Path: "slurm.conf", Text: text}, nil)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return config
}

func same(t *testing.T, what string, got, want any) {
	t.Helper()
	difference := cmp.Diff(want, got, cmpopts.IgnoreTypes(source.Span{}), cmpopts.EquateEmpty())
	if difference != "" {
		t.Errorf("%s (-want +got):\n%s", what, difference)
	}
}

func unmodelled(config *Config) string {
	var texts []string
	for _, setting := range config.Unmodelled {
		texts = append(texts, setting.Text)
	}
	return strings.Join(texts, " ")
}

func write(t *testing.T, path, text string) {
	t.Helper()
	err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o644))
	if err != nil {
		t.Fatal(err)
	}
}

func TestAWholeSite(t *testing.T) {
	var included []string
	config, err := Read("testdata/campus/slurm.conf", func(path string) { included = append(included, filepath.ToSlash(path)) })
	if err != nil {
		t.Fatal(err)
	}
	same(t, "included", included, []string{"testdata/campus/conf.d/heron-nodes.conf", "testdata/campus/conf.d/down.conf"})
	same(t, "nodes", config.Nodes, []Node{
		{"big", 64, 0, 1, 1e6 * mib, true},
		{"c01", 32, 0, 1, 120000 * mib, false},
		{"c02", 32, 0, 1, 120000 * mib, false},
		{"c03", 32, 0, 1, 120000 * mib, false},
		{"c04", 32, 0, 1, 120000 * mib, true},
		{"g1", 60, 3, 50, 128000 * mib, false},
		{"g2", 60, 3, 50, 128000 * mib, false},
		{"g10", 60, 3, 50, 128000 * mib, false},
	})
	same(t, "partitions", config.Partitions, []Partition{
		{Name: "batch", Nodes: []int{1, 2, 3, 4}, Default: true, MaxTime: 2 * day, DefaultTime: 1800, Tier: 1, JobFactor: 1},
		{Name: "gpu", Nodes: []int{5, 6, 7}, MaxTime: 2 * day, DefaultTime: 1800, MaxNodes: 2, Tier: 10, JobFactor: 3},
		{Name: "whole", Nodes: []int{0, 1, 2, 3, 4, 5, 6, 7}, Exclusive: true, MaxTime: none, DefaultTime: 1800, Tier: 7, JobFactor: 7},
		{Name: "mixed", Nodes: []int{0, 1, 3, 5}, MaxTime: none, DefaultTime: 1800, Tier: 1, JobFactor: 1},
		{Name: "retired", MaxTime: none, DefaultTime: 1800, Tier: 1, JobFactor: 1},
	})
	same(t, "scheduling", config.Scheduling, Scheduling{
		Backfill: true, Multifactor: true, FavorSmall: true, ChargesAtEnd: true,
		WeightAge: 1000, WeightJobSize: 500, WeightFairshare: 20000, WeightPartition: 2048,
		MaxAge: 3.5 * day, DecayHalfLife: 14 * day, CalcPeriod: 120,
		BackfillInterval: 120, BackfillWindow: 7 * day, BackfillResolution: 300, BackfillDepth: 2000, QueueDepth: 400,
	})
	same(t, "unmodelled", unmodelled(config), "AccountingStorageEnforce=qos TopologyPlugin=topology/tree JobSubmitPlugins=lua Licenses=fluent:30 "+
		"PreemptType=preempt/qos PreemptMode=REQUEUE bf_max_job_user=25 pack_serial_at_end SelectTypeParameters=CR_LLN DefMemPerCPU=2000 "+
		"PriorityFlags=MAX_TRES PriorityWeightQOS=5000 Gres=shard:12 TRESBillingWeights=CPU=1.0, Mem=0.25G AllowAccounts=vision,chem QOS=gpu State=INACTIVE")
	same(t, "an option's span", config.Unmodelled[6].Span.Text(), "bf_max_job_user=25")
	same(t, "a partition's span", config.Partitions[1].Span.Text(), "PartitionName=gpu")
}

func TestDefaults(t *testing.T) {
	config := read(t, "NodeName=a")
	same(t, "the least file", config, &Config{
		Nodes: []Node{{Name: "a", CPUs: 1, Weight: 1, Memory: none}},
		Scheduling: Scheduling{
			Backfill: true, Multifactor: true, MaxAge: 7 * day, DecayHalfLife: 7 * day, CalcPeriod: 300,
			BackfillInterval: 30, BackfillWindow: day, BackfillResolution: 60, BackfillDepth: 500, QueueDepth: 100,
		},
	})
}

func TestScheduling(t *testing.T) {
	for text, change := range map[string]func(*Scheduling){
		"SchedulerType=sched/builtin":                          func(s *Scheduling) { s.Backfill = false },
		"SchedulerParameters=bf_interval=-1":                   func(s *Scheduling) { s.Backfill = false },
		"SchedulerParameters=bf_window=50000,bf_resolution=0":  func(*Scheduling) {},
		"SchedulerParameters = BF_Window_Linear=5":             func(s *Scheduling) { s.BackfillLinear = 5 },
		"PriorityType=priority/basic":                          func(s *Scheduling) { s.Multifactor = false },
		"PriorityDecayHalfLife=0":                              func(s *Scheduling) { s.DecayHalfLife = none },
		"PriorityWeightAge=1\nPriorityWeightAge=2":             func(s *Scheduling) { s.WeightAge = 2 },
		"SelectType=select/linear":                             func(s *Scheduling) { s.WholeNodes = true },
		"AccountingStorageEnforce=associations,wckeys":         func(*Scheduling) {},
		"AccountingStorageEnforce=Associations,Limits,NoSteps": func(s *Scheduling) { s.ChargesAtEnd = true },
		"AccountingStorageEnforce=all":                         func(s *Scheduling) { s.ChargesAtEnd = true },
	} {
		want := read(t, "NodeName=a").Scheduling
		change(&want)
		same(t, text, read(t, text+"\nNodeName=a").Scheduling, want)
	}
}

func TestHostListsAndTheirOrder(t *testing.T) {
	for list, want := range map[string]string{
		"n[8-11]":              "n8 n9 n10 n11",
		"n[098-100]":           "n098 n099 n100",
		"b,a,n[3,1-2],":        "a b n1 n2 n3",
		"r[1-2]n[09-10]":       "r1n09 r1n10 r2n09 r2n10",
		"u[1-2]-ib.example":    "u1-ib.example u2-ib.example",
		"[7-8]":                "7 8",
		"n10,n9,n09,n010,N,n":  "N n n010 n09 n9 n10",
		"a,\\\n  b, c[1, 2] #": "a b c1 c2",
	} {
		var names []string
		for _, node := range read(t, "NodeName="+list).Nodes {
			names = append(names, node.Name)
		}
		same(t, list, strings.Join(names, " "), want)
	}
}

func TestHardware(t *testing.T) {
	const threaded = "Sockets=2 CoresPerSocket=4 ThreadsPerCore=2 "
	for keys, want := range map[string]Node{
		"Boards=2 SocketsPerBoard=2 CoresPerSocket=3":                        {CPUs: 12, Memory: none},
		threaded + "CoreSpecCount=1":                                         {CPUs: 14, Memory: none},
		threaded + "CoreSpecCount=1 CPUs=8":                                  {CPUs: 7, Memory: none},
		threaded + "CpuSpecList=0-1,4":                                       {CPUs: 12, Memory: none},
		"Gres=gpu":                                                           {CPUs: 1, GPUs: 1, Memory: none},
		"Gres=GPU:k80,gpu:1g.5gb:7,gpu:3090:2(S:0,1),mps:200,tmp:4G":         {CPUs: 1, GPUs: 10, Memory: none},
		"Gres= RealMemory=100 MemSpecLimit=30":                               {CPUs: 1, Memory: 70 * mib},
		"RealMemory=100\nSelectTypeParameters=CR_Core":                       {CPUs: 1, Memory: none},
		"RealMemory=100\nSelectType=select/linear":                           {CPUs: 1, Memory: none},
		"RealMemory=100\nSelectType=linear\nSelectTypeParameters=CR_Memory":  {CPUs: 1, Memory: 100 * mib},
		"State=IDLE+DRAIN":                                                   {CPUs: 1, Memory: none, Down: true},
		"\nNodeName=b\nDownNodes=b State=FUTURE\nDownNodes=a State=FAILING ": {CPUs: 1, Memory: none, Down: true},
	} {
		want.Name = "a"
		want.Weight = 1
		same(t, keys, read(t, "NodeName=a "+keys).Nodes, []Node{want})
	}
}

func TestTimes(t *testing.T) {
	for text, want := range map[string]float64{
		"90": 5400, "5:01": 360, "36:00:00": 129600, "2-3": 183600, "1-0:30": 88200, "1-02:03:04": 93840, "infinite": none, "-1": none,
	} {
		same(t, text, read(t, "NodeName=a\nPartitionName=p MaxTime="+text).Partitions[0].MaxTime, want)
	}
}

func TestTheLastDefaultPartitionCounts(t *testing.T) {
	partitions := read(t, "PartitionName=p Nodes=a Default=YES\nPartitionName=q Nodes=a Default=YES\nNodeName=a").Partitions
	same(t, "defaults", []bool{partitions[0].Default, partitions[1].Default}, []bool{false, true})
}

func TestOnlyWhatIsInForceIsUnmodelled(t *testing.T) {
	for text, want := range map[string]string{
		"PreemptType=preempt/none PreemptMode=OFF TopologyPlugin=topology/none SuspendTime=INFINITE Licenses=": "",
		"PriorityType=priority/basic PriorityWeightQOS=10 PriorityFlags=NO_FAIR_TREE":                          "",
		"SchedulerType=sched/builtin SchedulerParameters=bf_max_job_user=3,preempt_youngest_first,defer":       "",
		"SelectTypeParameters=CR_CPU DefMemPerCPU=100 PriorityWeightTRES=CPU=0":                                "",
		"PartitionName=DEFAULT LLN=YES\nPartitionName=p LLN=NO OverSubscribe=FORCE:1 TRESBillingWeights=CPU=2": "",

		"PartitionName=DEFAULT LLN=YES\nPartitionName=p\nPartitionName=q MaxNodes=0": "LLN=YES MaxNodes=0",
		"PreemptMode=GANG\nPartitionName=p Shared=FORCE:4 PreemptMode=CANCEL":        "PreemptMode=GANG Shared=FORCE:4",
		"SuspendTime=600 SelectTypeParameters=CR_Socket_Memory":                      "SuspendTime=600 SelectTypeParameters=CR_Socket_Memory",
		"PriorityUsageResetPeriod=MONTHLY PriorityWeightTRES=CPU=0,GRES/gpu=9":       "PriorityUsageResetPeriod=MONTHLY PriorityWeightTRES=GRES/gpu=9",
		"SchedulerParameters=sched_interval=-1,bf_max_job_part=0,bf_busy_nodes":      "sched_interval=-1 bf_busy_nodes",
		"NodeName=b CPU=8 State=CLOUD":                                               "CPU=8 State=CLOUD",
		"Include conf.d/*.conf":                                                      "Include conf.d/*.conf",
	} {
		same(t, text, unmodelled(read(t, text+"\nNodeName=a")), want)
	}
}

func TestTheRecordedClustersAreModelledWhole(t *testing.T) {
	paths, _ := filepath.Glob("../../../shared/reference/slurm/*.conf")
	if len(paths) == 0 && os.Getenv("GSL_TEST_ALL") == "" {
		t.Skip("there is no folder shared beside the checkout")
	}
	if len(paths) < 5 {
		t.Fatalf("found only %q", paths)
	}
	for _, path := range paths {
		config, err := Read(path, nil)
		if err != nil {
			t.Fatal(err)
		}
		same(t, path, unmodelled(config), "")
		same(t, path, config.Partitions[0].Nodes, []int{0, 1, 2, 3, 4, 5, 6, 7})
	}
}

func TestAFileFromWindows(t *testing.T) {
	var encoded []byte
	for _, unit := range utf16.Encode([]rune("\ufeffNodeName=n[1-2] \\\r\n CPUs=4\r\nPartitionName=p Nodes=ALL\r\n")) {
		encoded = append(encoded, byte(unit), byte(unit>>8))
	}
	path := filepath.Join(t.TempDir(), "slurm.conf")
	write(t, path, string(encoded))
	config, err := Read(path, nil)
	if err != nil {
		t.Fatal(err)
	}
	same(t, "the file", config, read(t, "NodeName=n[1-2] CPUs=4\nPartitionName=p Nodes=ALL"))
}

func refused(t *testing.T, err error, want string) {
	t.Helper()
	d, ok := errors.AsType[*source.Diagnostic](err)
	if !ok || d.Mend == "" || !strings.Contains(d.Error(), want) {
		t.Errorf("got %v, want %q and a mend", err, want)
	}
}

func TestBadFilesAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"":                                         "slurm.conf has no node",
		"DbdHost=localhost":                        "slurm.conf has no node",
		"JobID|User\n1|a":                          "1:1: expected Key=value",
		"Configuration data as of 2026-01-01":      "scontrol show config",
		"NodeName={{ name }}":                      "template",
		"NodeName=a Name=gpu File=/dev/nvidia0":    "gres.conf",
		"NodeName=a\n  RealMemory=4":               "2:3: RealMemory belongs on a line",
		"NodeName=a Reason=no power":               "double quotes",
		`NodeName=a Reason="fan #2"`:               "1:19: the quote in the value of Reason is not closed",
		"NodeName=":                                "has no name",
		"NodeName=all":                             "no node may be called ALL",
		"NodeName=a State=FUTURE":                  "no node but those",
		"NodeName=a State=DWON":                    "State must be",
		"NodeName=n[1-":                            "is not closed",
		"NodeName=n1]":                             "has no [",
		"NodeName=n[4-1]":                          "runs backwards",
		"NodeName=n[a-c]":                          "no number or range",
		"NodeName=n$i":                             "cannot be in a node's name",
		"NodeName=n[1-4]\nNodeName=n4":             "2:1: the node n4 is declared twice",
		"NodeName=a \\\n CPUs=4.5":                 "2:2: CPUs must be a whole number",
		"NodeName=a RealMemory=64G":                "megabytes",
		"NodeName=a CPUs=4 CoreSpecCount=4":        "leaves none of the 4 CPUs",
		"NodeName=a CPUs=4 CpuSpecList=4":          "from 0 to 3",
		"NodeName=a Sockets=999 CoresPerSocket=99": "limit of 65535 CPUs",
		"NodeName=a Gres=gpu:a100:four":            "name:type:count",
		"NodeName=a Gres=gpu:1.5":                  "name:type:count",
		"NodeName=a Gres=gpu:4G":                   "at most 65535 GPUs",
		"NodeName=n01\nPartitionName=p Nodes=n1":   "2:17: no NodeName line declares n1",
		"NodeName=a\nDownNodes=b":                  "declares b",
		"NodeName=a\nNodeSet=a":                    "already the name",

		"NodeName=a\nPartitionName=p\nPartitionName=p":       "3:1: the partition p is declared twice",
		"NodeName=a\nPartitionName=p MaxTime=2h":             "MaxTime must be minutes",
		"NodeName=a\nPartitionName=p MaxTime=1:2:3:4":        "MaxTime must be minutes",
		"NodeName=a\nPartitionName=p Default=maybe":          "YES or NO",
		"PriorityCalcPeriod=0":                               "a minute or more",
		"SchedulerParameters=defer,bf_window=1d":             "1:27: bf_window must be a whole number",
		"Include":                                            "names no file",
		"Include %c.conf":                                    "not set yet",
		"Include /no/such/nodes.conf":                        "copy nodes.conf from the cluster",
		"NodeName=a[1-1500000]\nNodeName=b[1-1500000]":       "2:1: with these, there are more than the limit of 2000000 nodes",
		"NodeName=a[0-9223372036854775807]b[0-99999999999]":  "limit of 2000000 nodes",
		"NodeName=a\nPartitionName=p Nodes=a[1-99999999999]": "limit of 10000000 entries",
		"NodeName=" + strings.Repeat("[1]", 200):             "limit of 128 characters",
	} {
		_, err := parse(&source.File{Path: "slurm.conf", Text: text}, nil)
		refused(t, err, want)
	}
}

func TestIncludesAreBounded(t *testing.T) {
	folder := t.TempDir()
	readFrom := func(name string) error {
		_, err := Read(filepath.Join(folder, name), nil)
		return err
	}
	write(t, filepath.Join(folder, "a"), "Include sub/b")
	write(t, filepath.Join(folder, "sub", "b"), "\nInclude ../a")
	refused(t, readFrom("a"), "b:2:1: the includes go in a circle")

	const last = maxDepth + 1
	for i := range last {
		write(t, filepath.Join(folder, fmt.Sprint(i)), strings.Repeat(fmt.Sprintln("Include", i+1), 2))
	}
	write(t, filepath.Join(folder, fmt.Sprint(last)), "")
	refused(t, readFrom("0"), "limit of 32 deep")
	refused(t, readFrom("20"), "limit of 10000 includes")
}

func TestAnIncludeIsFoundBesideTheMainFile(t *testing.T) {
	folder := t.TempDir()
	write(t, filepath.Join(folder, "slurm.conf"), `Include "/no/such/place/first.conf"`)
	write(t, filepath.Join(folder, "first.conf"), "Include sub/second.conf")
	write(t, filepath.Join(folder, "sub", "second.conf"), "Include sub/third.conf")
	write(t, filepath.Join(folder, "sub", "third.conf"), "NodeName=a")
	config, err := Read(filepath.Join(folder, "slurm.conf"), nil)
	if err != nil {
		t.Fatal(err)
	}
	same(t, "the node", config.Nodes[0].Name, "a")
}

func FuzzRead(f *testing.F) {
	for _, path := range []string{"testdata/campus/slurm.conf", "testdata/campus/conf.d/heron-nodes.conf"} {
		text, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(text))
	}
	f.Add("SchedulerParameters=a,bf_window=2\\\n0\nNodeName=n[1-3]x[01,2] CPUs=4 CpuSpecList=1 Feature=f Gres=gpu:2(S:0)\nNodeSet=s Feature=f\nDownNodes=n1x2\nPartitionName=p Nodes=s,ALL MaxTime=1-2")
	f.Fuzz(func(t *testing.T, text string) {
		text = strings.ReplaceAll(strings.ToLower(text), "include", "#") // so that it reads none of this machine's files
		config, err := parse(&source.File{Path: "slurm.conf", Text: text}, nil)
		if err != nil {
			refused(t, err, "")
			return
		}
		for _, node := range config.Nodes {
			if node.Name == "" || node.CPUs < 1 || node.GPUs < 0 || !(node.Memory >= 0) {
				t.Fatalf("impossible node %+v", node)
			}
		}
		for _, p := range config.Partitions {
			if !slices.IsSorted(p.Nodes) || len(p.Nodes) > 0 && slices.Max(p.Nodes) >= len(config.Nodes) {
				t.Fatalf("impossible partition %+v", p)
			}
		}
		for _, setting := range config.Unmodelled {
			if setting.Span.Text() == "" {
				t.Fatalf("%s has no place", setting.Text)
			}
		}
	})
}
