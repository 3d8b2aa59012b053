// Speed times the command line against the released one, back to back, and prints a table of the
// project's speed targets. `make bench AGAINST=release` builds both and runs it.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"regexp"
	"time"
)

func main() {
	log.SetFlags(0)
	b := &bench{done: map[string]result{}}
	flag.StringVar(&b.today, "today", "", "the program to measure")
	flag.StringVar(&b.release, "release", "", "the program to compare it with")
	flag.StringVar(&b.meshes, "meshes", "", "a folder with the folders step, printed, parts, smooth* and cad*, beside a folder cases")
	flag.DurationVar(&b.limit, "limit", 200*time.Second, "the longest that one run may take")
	only := flag.String("only", "", "a regular expression for the rows to measure")
	flag.Parse()
	if err := b.tabulate(*only); err != nil {
		log.Fatal(err)
	}
}

// tabulate prints each row as soon as it is measured, and fails unless all hold.
func (b *bench) tabulate(only string) (err error) {
	wanted, err := regexp.Compile(only)
	if err != nil {
		return err
	}
	if b.scratch, err = os.MkdirTemp("", "loopcube-bench-"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.scratch)) }()
	var stop context.CancelFunc
	b.ctx, stop = signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()

	fmt.Println("| case | target | measured | holds |\n|---|---|---|---|")
	rows, missed := 0, 0
	for _, t := range b.targets() {
		if !wanted.MatchString(t.name) {
			continue
		}
		measured, holds, err := t.measure()
		if b.ctx.Err() != nil {
			return b.ctx.Err()
		}
		if err != nil {
			measured = "not measured: " + err.Error()
		}
		verdict := "yes"
		if rows++; !holds {
			verdict, missed = "no", missed+1
		}
		fmt.Printf("| %s | %s | %s | %s |\n", t.name, t.goal, measured, verdict)
	}
	if missed > 0 || rows == 0 {
		return fmt.Errorf("%d of %d targets hold", rows-missed, rows)
	}
	return nil
}
