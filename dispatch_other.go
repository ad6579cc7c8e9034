//go:build !(amd64 || arm64) || purego

package chol

import "github.com/chol/chol/internal/native"

func assemblyPaths() []native.Path { return nil }
