package qr_test

import _ "github.com/chol/chol" // It offers the paths to the tests of the twins.
