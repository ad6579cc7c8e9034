//go:build !purego

package chol

import "github.com/chol/chol/internal/native"

// NEON is part of arm64, so there is nothing to ask the CPU.
func assemblyPaths() []native.Path { return []native.Path{{Name: "neon"}} }
