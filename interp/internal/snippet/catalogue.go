package snippet

import (
	"math"
	"math/bits"
	"reflect"
	"sort"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gsl-sim/gsl/stdlib/sim"
)

// compiledPackage lists all the compiled code that snippets can reach.
func compiledPackage(path string) compiled {
	if path == simPath {
		return simPackage()
	}
	return compiled{functions: map[string]map[string]any{
		"math": {
			"Abs": math.Abs, "Acos": math.Acos, "Acosh": math.Acosh, "Asin": math.Asin, "Asinh": math.Asinh, "Atan": math.Atan, "Atan2": math.Atan2,
			"Atanh": math.Atanh, "Cbrt": math.Cbrt, "Ceil": math.Ceil, "Copysign": math.Copysign, "Cos": math.Cos, "Cosh": math.Cosh, "Dim": math.Dim,
			"Erf": math.Erf, "Erfc": math.Erfc, "Erfcinv": math.Erfcinv, "Erfinv": math.Erfinv, "Exp": math.Exp, "Exp2": math.Exp2,
			"Expm1": math.Expm1, "FMA": math.FMA, "Float32bits": math.Float32bits, "Float32frombits": math.Float32frombits,
			"Float64bits": math.Float64bits, "Float64frombits": math.Float64frombits, "Floor": math.Floor, "Frexp": math.Frexp, "Gamma": math.Gamma,
			"Hypot": math.Hypot, "Ilogb": math.Ilogb, "Inf": math.Inf, "IsInf": math.IsInf, "IsNaN": math.IsNaN, "J0": math.J0, "J1": math.J1,
			"Ldexp": math.Ldexp, "Lgamma": math.Lgamma, "Log": math.Log, "Log10": math.Log10, "Log1p": math.Log1p, "Log2": math.Log2,
			"Logb": math.Logb, "Max": math.Max, "Min": math.Min, "Mod": math.Mod, "Modf": math.Modf, "NaN": math.NaN, "Nextafter": math.Nextafter,
			"Nextafter32": math.Nextafter32, "Pow": math.Pow, "Pow10": math.Pow10, "Remainder": math.Remainder, "Round": math.Round,
			"RoundToEven": math.RoundToEven, "Signbit": math.Signbit, "Sin": math.Sin, "Sincos": math.Sincos, "Sinh": math.Sinh, "Sqrt": math.Sqrt,
			"Tan": math.Tan, "Tanh": math.Tanh, "Trunc": math.Trunc, "Y0": math.Y0, "Y1": math.Y1,
		},
		"math/bits": {
			"LeadingZeros": bits.LeadingZeros, "LeadingZeros32": bits.LeadingZeros32, "LeadingZeros64": bits.LeadingZeros64, "Len": bits.Len,
			"Len32": bits.Len32, "Len64": bits.Len64, "OnesCount": bits.OnesCount, "OnesCount32": bits.OnesCount32, "OnesCount64": bits.OnesCount64,
			"Reverse": bits.Reverse, "Reverse32": bits.Reverse32, "Reverse64": bits.Reverse64, "RotateLeft": bits.RotateLeft,
			"RotateLeft32": bits.RotateLeft32, "RotateLeft64": bits.RotateLeft64, "TrailingZeros": bits.TrailingZeros,
			"TrailingZeros32": bits.TrailingZeros32, "TrailingZeros64": bits.TrailingZeros64, "Add64": bits.Add64, "Sub64": bits.Sub64,
			"Mul64": bits.Mul64, "Div64": bits.Div64,
		},
		"strings": {
			"Clone": strings.Clone, "Compare": strings.Compare, "Contains": strings.Contains, "ContainsAny": strings.ContainsAny,
			"ContainsFunc": strings.ContainsFunc, "ContainsRune": strings.ContainsRune, "Count": strings.Count, "Cut": strings.Cut,
			"CutPrefix": strings.CutPrefix, "CutSuffix": strings.CutSuffix, "EqualFold": strings.EqualFold, "Fields": strings.Fields,
			"FieldsFunc": strings.FieldsFunc, "HasPrefix": strings.HasPrefix, "HasSuffix": strings.HasSuffix, "Index": strings.Index,
			"IndexAny": strings.IndexAny, "IndexByte": strings.IndexByte, "IndexFunc": strings.IndexFunc, "IndexRune": strings.IndexRune,
			"LastIndex": strings.LastIndex, "LastIndexAny": strings.LastIndexAny, "LastIndexByte": strings.LastIndexByte,
			"LastIndexFunc": strings.LastIndexFunc, "Map": strings.Map, "Split": strings.Split, "SplitAfter": strings.SplitAfter,
			"SplitAfterN": strings.SplitAfterN, "SplitN": strings.SplitN, "ToLower": strings.ToLower, "ToTitle": strings.ToTitle,
			"ToUpper": strings.ToUpper, "ToValidUTF8": strings.ToValidUTF8, "Trim": strings.Trim, "TrimFunc": strings.TrimFunc,
			"TrimLeft": strings.TrimLeft, "TrimLeftFunc": strings.TrimLeftFunc, "TrimPrefix": strings.TrimPrefix, "TrimRight": strings.TrimRight,
			"TrimRightFunc": strings.TrimRightFunc, "TrimSpace": strings.TrimSpace, "TrimSuffix": strings.TrimSuffix,
			"Join": join, "Repeat": repeat, "Replace": replace, "replacePairs": replacePairs,
		},
		"strconv": {
			"AppendInt": strconv.AppendInt, "Atoi": strconv.Atoi, "FormatBool": strconv.FormatBool, "FormatInt": strconv.FormatInt,
			"FormatUint": strconv.FormatUint, "Itoa": strconv.Itoa, "ParseBool": strconv.ParseBool, "ParseFloat": strconv.ParseFloat,
			"ParseInt": strconv.ParseInt, "ParseUint": strconv.ParseUint, "Quote": strconv.Quote, "QuoteRune": strconv.QuoteRune,
			"Unquote":     strconv.Unquote,
			"FormatFloat": formatFloat,
		},
		"unicode": {
			"IsControl": unicode.IsControl, "IsDigit": unicode.IsDigit, "IsLetter": unicode.IsLetter, "IsLower": unicode.IsLower,
			"IsNumber": unicode.IsNumber, "IsPrint": unicode.IsPrint, "IsPunct": unicode.IsPunct, "IsSpace": unicode.IsSpace,
			"IsSymbol": unicode.IsSymbol, "IsUpper": unicode.IsUpper, "ToLower": unicode.ToLower, "ToTitle": unicode.ToTitle,
			"ToUpper": unicode.ToUpper,
		},
		"unicode/utf8": {
			"AppendRune": utf8.AppendRune, "DecodeLastRuneInString": utf8.DecodeLastRuneInString, "DecodeRune": utf8.DecodeRune,
			"DecodeRuneInString": utf8.DecodeRuneInString, "RuneCount": utf8.RuneCount, "RuneCountInString": utf8.RuneCountInString,
			"RuneLen": utf8.RuneLen, "Valid": utf8.Valid, "ValidRune": utf8.ValidRune, "ValidString": utf8.ValidString,
		},
		"sort": {"Search": sort.Search, "Find": sort.Find, "SearchInts": sort.SearchInts, "SearchFloat64s": sort.SearchFloat64s, "SearchStrings": sort.SearchStrings,
			"Ints": sort.Ints, "Float64s": sort.Float64s, "Strings": sort.Strings,
			"IntsAreSorted": sort.IntsAreSorted, "Float64sAreSorted": sort.Float64sAreSorted, "StringsAreSorted": sort.StringsAreSorted,
			"Slice": sortSlice(sort.Slice), "SliceStable": sortSlice(sort.SliceStable), "length": length, "sortBy": sortBy,
		},
		"container/heap": {"operate": operateHeap},
		"slices":         {"sortOrdered": sortOrdered},
		"errors":         {"canCompare": canCompare, "assign": assign},
		"fmt":            {"sprint": sprint, "sprintf": sprintf, "write": write},
	}[path]}
}

func simPackage() compiled {
	return compiled{
		functions: map[string]any{
			"FCFS": sim.FCFS, "EASY": sim.EASY, "Conservative": sim.Conservative, "ShortestFirst": sim.ShortestFirst, "ByPriority": sim.ByPriority,
			"FirstFit": sim.FirstFit, "NextFit": sim.NextFit, "LeastLoaded": sim.LeastLoaded, "Fastest": sim.Fastest, "Local": sim.Local,
			"Distributed": sim.Distributed, "Central": sim.Central, "NearestData": sim.NearestData, "Closest": sim.Closest, "Best": sim.Best,
			"NoReplication": sim.NoReplication, "RoundRobin": sim.RoundRobin, "Everywhere": sim.Everywhere, "OnAccess": sim.OnAccess, "LRU": sim.LRU,
			"LFU": sim.LFU, "Oldest": sim.Oldest, "SortJobs": sim.SortJobs, "Nearest": sim.Nearest, "IfFits": sim.IfFits, "Slurm": sim.Slurm,
			"Reno": sim.Reno, "Cubic": sim.Cubic, "BBR": sim.BBR, "DCTCP": sim.DCTCP,
		},
		types: []reflect.Type{
			reflect.TypeFor[sim.Time](), reflect.TypeFor[sim.Data](), reflect.TypeFor[sim.Bandwidth](), reflect.TypeFor[sim.Work](),
			reflect.TypeFor[sim.Power](), reflect.TypeFor[sim.Energy](),
			reflect.TypeFor[sim.Speed](), reflect.TypeFor[sim.Event](), reflect.TypeFor[sim.Outcome](), reflect.TypeFor[sim.Request](),
			reflect.TypeFor[sim.Scheduler](), reflect.TypeFor[sim.Placement](), reflect.TypeFor[sim.Broker](), reflect.TypeFor[sim.Source](),
			reflect.TypeFor[sim.Replication](), reflect.TypeFor[sim.Eviction](), reflect.TypeFor[sim.CacheAdmission](), reflect.TypeFor[sim.World](), reflect.TypeFor[sim.Process](),
			reflect.TypeFor[sim.Link](), reflect.TypeFor[sim.Host](), reflect.TypeFor[sim.Farm](), reflect.TypeFor[sim.Site](),
			reflect.TypeFor[sim.Job](), reflect.TypeFor[sim.File](), reflect.TypeFor[sim.Replica](), reflect.TypeFor[sim.Offer](),
			reflect.TypeFor[sim.Buffer](), reflect.TypeFor[sim.Verdict](), reflect.TypeFor[sim.Queue](), reflect.TypeFor[sim.Packet](),
			reflect.TypeFor[sim.Admission](), reflect.TypeFor[sim.Booking](), reflect.TypeFor[sim.Plan](),
			reflect.TypeFor[sim.Congestion](), reflect.TypeFor[sim.Signal](), reflect.TypeFor[sim.Connection](), reflect.TypeFor[sim.Ack](),
			reflect.TypeFor[sim.Mapping](), reflect.TypeFor[sim.Task](),
			reflect.TypeFor[sim.Resource](), reflect.TypeFor[sim.Claim](), reflect.TypeFor[sim.Usage](), reflect.TypeFor[sim.Channel](), reflect.TypeFor[sim.Stock](),
		},
	}
}
