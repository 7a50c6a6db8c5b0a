// Bench runs a folder of programs through the command ws1s and through mona, each
// run a process under caps on time and memory. It checks the verdicts, and prints
// times, peak memory and the project's targets as Markdown.
//
// Usage, from inside the module:
//
//	go run ./internal/testbed/bench [flags] [FOLDER]
//
// FOLDER defaults to the corpus. If it has an index.tsv, that lists the files with
// their verdicts and Gaston's times. Otherwise every .mona file below it is run.
// The exit status is 1 if a verdict is wrong. Memory is measured and capped on
// Linux only.
//
// To measure everything:
//
//	go run ./internal/testbed/bench -configs all -growth -save run.json -svg docs/cactus.svg
//
// To look quickly at the files that take mona some time, without running it:
//
//	go run ./internal/testbed/bench -mona index -slow -repeat 1 -timeout 5s
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"regexp"
	"time"

	"github.com/selkie-solver/selkie/internal/testbed/peer"
)

type options struct {
	folder  string
	configs []config
	suites  string
	match   *regexp.Regexp
	slow    bool
	growth  bool
	brief   bool
	caps    caps
	repeat  int

	ws1s, mona string
	save, svg  string
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, parseFlags(), os.Stdout, os.Stderr)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func parseFlags() options {
	o := options{folder: peer.CorpusFolder.Dir(), configs: configs[:1]}
	flag.Func("configs", "measure ws1s in the configurations in `list`: default, one-core, explicit, lazy, or all", func(s string) (err error) {
		o.configs, err = parseConfigs(s)
		return err
	})
	flag.Func("match", "run only the files whose path matches `regexp`", func(s string) (err error) {
		o.match, err = regexp.Compile(s)
		return err
	})
	flag.StringVar(&o.suites, "suites", "", "run only the folders in the comma-separated `list`")
	flag.BoolVar(&o.slow, "slow", false, "run only the files that, by the index, mona does not decide within 0.1 s")
	flag.BoolVar(&o.growth, "growth", false, "also measure generated programs at two sizes")
	flag.BoolVar(&o.brief, "brief", false, "leave out the table of files")
	flag.DurationVar(&o.caps.time, "timeout", 20*time.Second, "cap on the time of a process")
	megabytes := flag.Int64("memory", 8<<10, "cap on the resident memory of a process, in `MiB`")
	flag.IntVar(&o.repeat, "repeat", 5, "take the median of `n` runs where a run takes under a second")
	flag.StringVar(&o.ws1s, "ws1s", "", "measure this `binary` and not a fresh build of cmd/ws1s")
	flag.StringVar(&o.mona, "mona", "run", "the `source` of mona's figures: run, index, or a file written by -save")
	flag.StringVar(&o.save, "save", "", "write the measurements to `file`, as JSON")
	flag.StringVar(&o.svg, "svg", "", "draw the cactus plot in `file`")
	flag.Parse()
	o.caps.memory = *megabytes << 20
	if flag.NArg() > 1 {
		flag.Usage()
		os.Exit(2)
	}
	if flag.NArg() == 1 {
		o.folder = flag.Arg(0)
	}
	return o
}

var errWrong = errors.New("there are wrong verdicts")

func run(ctx context.Context, o options, stdout, progress io.Writer) error {
	r, err := measure(ctx, o, progress)
	if err != nil {
		return err
	}
	r.print(stdout, o.brief)
	if o.save != "" {
		err = r.save(o.save)
	}
	if o.svg != "" {
		err = errors.Join(err, os.WriteFile(o.svg, r.cactus(), 0o666))
	}
	if len(r.disagreements()) > 0 {
		err = errors.Join(err, errWrong)
	}
	return err
}
