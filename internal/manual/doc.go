// Package manual holds the tests that keep the README and the pages under docs true to the code.
package manual
