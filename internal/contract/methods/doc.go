// Package methods holds every exported method of the library to every rule of the
// contract. It has one table, with a row for each way to call a method, and one test
// for each rule, which visits every row on every path, precision and layout.
//
// A row says what the method's arguments are, and makes the call:
//
//	factorRow("Solve", needsInverse, args{inOut("b", vector, dual)},
//		func(f *chol.Factor[T], a call[T]) error { return f.Solve(a.slice("b")) })
//
// The name is the method's, followed by a few words if the method has several rows.
// table_test.go lists the traits, forms_test.go the kinds of argument, and call_test.go
// what a row may ask of a. The rows are in rows_*_test.go, the rules in rule_*_test.go,
// and what every call is held to in judge_test.go. To run the rows of one method:
//
//	go test -short -run '/Factor.Solve$' ./internal/contract/methods
//
// Packages lsq and gonumchol keep only some of the rules, so each has a small table of its own.
//
// The table does not know what a method should compute. It compares calls with each
// other, and leaves accuracy to the tests of each method.
package methods
