// Workload prints a CLIPS program of a given size, for the benchmarks.
//
//	workload seating N    Miss Manners seats N guests: negation, and a large conflict set
//	workload closure N    the paths in a ring of N towns: joins only, N² facts
//	workload orders N     N orders, each modified three times: retraction and churn
//	workload rulebase N   N rules that fire once each: a large network
//
// It is a command so that the benchmarks of every package can use it.
package main

import (
	"bufio"
	"embed"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"strconv"
)

//go:embed *.clp
var rules embed.FS

var kinds = map[string]func(w io.Writer, n int, random *rand.Rand){
	"seating": seating, "closure": closure, "orders": orders, "rulebase": rulebase,
}

func main() {
	if err := write(os.Stdout, os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(2)
	}
}

func write(out io.Writer, args []string) error {
	if len(args) != 2 || kinds[args[0]] == nil {
		return errors.New("usage: workload seating|closure|orders|rulebase N")
	}
	n, err := strconv.Atoi(args[1])
	if err != nil || n < 2 {
		return fmt.Errorf("the size must be at least 2, not %s", args[1])
	}
	text, err := rules.ReadFile(args[0] + ".clp")
	if err != nil {
		return err
	}
	w := bufio.NewWriter(out)
	fmt.Fprintf(w, "%s\n", text)
	kinds[args[0]](w, n, rand.New(rand.NewPCG(1, 1)))
	return w.Flush()
}

// seating gives each guest at least two of three hobbies, so any two guests share one.
func seating(w io.Writer, n int, random *rand.Rand) {
	fmt.Fprintln(w, "(deffacts party")
	for guest := range n {
		missing := random.IntN(6)
		for hobby := range 3 {
			if hobby != missing {
				fmt.Fprintf(w, "  (guest (name g%d) (sex %c) (hobby h%d))\n", guest, "fm"[guest%2], hobby)
			}
		}
	}
	fmt.Fprintf(w, "  (chairs %d) (serial 1) (stage opening))\n", n)
}

func closure(w io.Writer, n int, _ *rand.Rand) {
	fmt.Fprintln(w, "(deffacts ring")
	for town := range n {
		fmt.Fprintf(w, "  (road t%d t%d)\n", town, (town+1)%n)
	}
	fmt.Fprintln(w, ")")
}

func orders(w io.Writer, n int, random *rand.Rand) {
	shoppers := n/20 + 1
	fmt.Fprintln(w, "(deffacts shop")
	for i := range shoppers {
		fmt.Fprintf(w, "  (buyer (number %d) (rebate %d)) (article (number %d) (cost %d))\n", i, random.IntN(10), i, 5+random.IntN(94))
		if i%17 == 0 {
			fmt.Fprintf(w, "  (in-arrears %d)\n", i)
		}
	}
	fmt.Fprintf(w, "  (demand %d %d))\n", n, shoppers)
}

func rulebase(w io.Writer, n int, random *rand.Rand) {
	const types, items, colours = 20, 16, 8
	for t := range types {
		fmt.Fprintf(w, "(deftemplate part%d (slot key) (slot colour))\n(deffacts parts%d", t, t)
		for key := range items {
			fmt.Fprintf(w, " (part%d (key %d) (colour c%d))", t, key, (key+t)%colours)
		}
		fmt.Fprintln(w, ")")
	}
	for i := range n {
		pair := random.Perm(types)
		fmt.Fprintf(w, "(defrule task%d ?turn <- (turn %d) (part%d (key ?k) (colour c%d)) (part%d (key ?k)) (not (veto %d ?k))",
			i, i, pair[0], random.IntN(colours), pair[1], i%50)
		fmt.Fprintf(w, " => (retract ?turn) (assert (turn %d)))\n", i+1)
	}
	fmt.Fprintf(w, "(deffacts length (turns %d))\n", n)
}
