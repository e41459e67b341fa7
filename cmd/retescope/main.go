// Retescope is a visual debugger for Rete networks. With no command it opens its
// window; its commands run, draw and inspect rule programs without one.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"
)

// The exit statuses.
const (
	exitDone    = 0
	exitProgram = 1 // an error in the user's program or file
	exitUsage   = 2
)

func main() { os.Exit(guarded()) }

// guarded runs this process's command line, and turns a panic into a message.
func guarded() (status int) {
	defer func() {
		// The last resort, as for a recording that was forged with correct checksums.
		if fault := recover(); fault != nil {
			fmt.Fprintf(os.Stderr, "retescope: a fault in Retescope itself stopped the command: %v\n", fault)
			status = exitProgram
		}
	}()
	return execute(context.Background(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
}

// A usageError is a mistake on the command line.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// errReported ends a command that has already told the user what is wrong with their program.
var errReported = errors.New("reported")

// execute runs a command line, and returns its exit status.
func execute(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root, began := rootCommand(), false
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := cmd.ValidateRequiredFlags()
		began = err == nil
		return err
	}
	cmd, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return exitDone
	case !began || errors.As(err, new(usageError)):
		fmt.Fprintf(stderr, "retescope: %v\nRun '%s --help' for usage.\n", err, cmd.CommandPath())
		return exitUsage
	case !errors.Is(err, errReported):
		fmt.Fprintln(stderr, err)
	}
	return exitProgram
}
