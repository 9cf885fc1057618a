//go:build !linux && !darwin && !windows

package memory

func systemLimits(usage) []limit { return nil }
