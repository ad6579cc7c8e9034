// Package contract holds the tests of package chol's public API. Each runs on
// every path that the CPU has, in both precisions and both layouts.
package contract
