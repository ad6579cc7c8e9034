// Init is the first process of the machine that emulate-avx512 boots. It runs every
// program under /tests with its own arguments, and fails if any of them does.
package main

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
)

func main() {
	status := 0
	err := filepath.WalkDir("/tests", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		fmt.Println(path)
		test := exec.Command(path, os.Args[1:]...)
		test.Stdin, test.Stdout, test.Stderr = os.Stdin, os.Stdout, os.Stderr
		if err := test.Run(); err != nil {
			fmt.Println(err)
			status = 1
		}
		return nil
	})
	if err != nil {
		panic(err)
	}
	os.Exit(status)
}
