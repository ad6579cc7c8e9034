package methods

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// traits say what a method does. With none, it only reads the factor, which may be singular.
type traits uint

const (
	changes         traits = 1 << iota // It writes the factor, and leaves the diagonal non-negative.
	ignoresOld                         // It does not read the factor. See overwrites.
	needsInverse                       // It refuses a singular factor.
	mayRefuse                          // Some finite arguments make its result indefinite.
	mayNeedInverse                     // Whether it refuses a singular factor depends on its arguments.
	keepsSigns                         // A negative diagonal element may stay so.
	keepsOnAnyError                    // Not even an overflow, or a NaN in the factor, makes it change the factor.
	reorders                           // It adds, drops or moves variables.
	grows                              // It adds a variable, so the factor is given room.

	// The remaining traits are exceptions, which the method's comment must document.

	noError          // It returns no error, so NaN or a bad shape need only do no harm.
	mayBeInfinite    // A number that it returns may be infinite.
	allocates        // It allocates on every call.
	undoesToRounding // A refusal restores the factor only to within rounding.
	spoilsInPlace    // A refusal may overwrite the factor if the input is the factor itself.
	wholeScaleOnly   // Its result depends on the sizes of the columns relative to each other.
	showsElements    // Its result changes with the factor's scale and signs, as an element does.
	panicsOnShape    // A bad shape panics.

	overwrites = changes | ignoresOld // It replaces the factor, whatever that held.
	downdates  = changes | mayRefuse | needsInverse
)

func (t traits) has(oneOf traits) bool { return t&oneOf != 0 }

// A role says whether an argument is read, written or both.
type role uint8

const (
	read role = 1 << iota
	written
)

// An arg is one argument of a row: a slice, a number or an index.
type arg struct {
	name          string
	role          role
	before, after form
	index         func(n int) int // set for an index, which has no form

	optional bool   // It may be nil.
	sameAs   string // It may be this other argument.
	shared   bool   // A batch takes one for all its factors.
}

type args []arg

// in is an argument that is only read.
func in(name string, f form) arg { return arg{name: name, role: read, before: f, after: f} }

// out is an argument that is only written.
func out(name string, f form) arg { return arg{name: name, role: written, before: f, after: f} }

// inOut is an argument that is overwritten by a result of another form.
func inOut(name string, before, after form) arg {
	return arg{name: name, role: read | written, before: before, after: after}
}

// index is the number of a variable, given the order, or of a factor, given a batch's length.
func index(name string, at func(n int) int) arg { return arg{name: name, index: at} }

func first(int) int    { return 0 }
func middle(n int) int { return n / 2 }
func last(n int) int   { return n - 1 }
func end(n int) int    { return n }

// okFlags is the argument in which a batch reports each factor's fate.
var okFlags = out("ok", flag).orNil()

// orNil says that the output may be nil, which changes no other result.
func (a arg) orNil() arg {
	a.optional = true
	return a
}

// orIn says that the output may be the named input.
func (a arg) orIn(input string) arg {
	a.sameAs = input
	return a
}

// forAll says that a batch takes one such argument for all its factors.
func (a arg) forAll() arg {
	a.shared = true
	return a
}

// A row is one way to call a method, in one precision.
type row struct {
	*subject
	name    string
	traits  traits
	args    args
	element element

	// bind returns a function that makes the call on the trial's memory as it then stands.
	bind func(*trial) func() error
}

// title names the row's subtests.
func (r *row) title() string { return r.subject.name + "." + r.name }

// table is filled at start, by each file of rows.
var table []*row

func TestEveryMethodHasARow(t *testing.T) {
	for _, s := range subjects {
		for i := range s.pointer.NumMethod() {
			method := s.pointer.Method(i).Name
			found := slices.ContainsFunc(table, func(r *row) bool { return r.subject == s && strings.Fields(r.name)[0] == method })
			assert.True(t, found, "%s.%s has no row", s.name, method)
		}
	}
}

func TestEveryRowIsAMethodInEachPrecision(t *testing.T) {
	for _, r := range table {
		_, found := r.pointer.MethodByName(strings.Fields(r.name)[0])
		assert.True(t, found, "%s is no method", r.title())

		var sizes []int
		for _, other := range table {
			if other.title() == r.title() {
				sizes = append(sizes, other.element.size)
			}
		}
		assert.ElementsMatch(t, []int{4, 8}, sizes, "the precisions of %s", r.title())
	}
}

// A subject is a type whose methods are in the table.
type subject struct {
	name    string
	pointer reflect.Type
	stored  form // how its memory holds a factor

	hasLower bool // It has both layouts.
	hasNew   bool // Its package has a New.
}
