// Package asm holds the headers from which every assembly kernel is built: a
// vocabulary for each instruction set, the loops that kernels share, and a folder
// of bodies for each family. docs/kernels.md is their manual.
//
// It exports nothing. Neither the build cache nor "go mod vendor" follows an
// #include, so each package with assembly imports this one.
package asm

import "embed"

// The linker drops the text.
//
//go:embed */*.h
var headers embed.FS //nolint:unused // Its contents make importers rebuild.
