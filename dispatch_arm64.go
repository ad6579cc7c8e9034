//go:build !purego

package chol

// NEON is part of arm64, so there is nothing to ask the CPU.
func assemblyPaths() []path { return []path{{"neon", 0}} }
