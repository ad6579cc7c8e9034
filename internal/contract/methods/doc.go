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
// what a row may ask of a. The rows are in the files named rows_*_test.go. To run
// those of one method:
//
//	go test -short -run '/Factor.Solve$' ./internal/contract/methods
//
// The table does not know what a method should compute. It compares calls with each
// other, and leaves accuracy to the tests of each method.
package methods
