package qr

// MostBytes is for BenchmarkRoutes, which calls this package through package chol.
var MostBytes = &mostBytes
