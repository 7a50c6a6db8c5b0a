package host

import "flag"

// ParseFlags parses args, in which flags may follow files, and returns the files.
// All that follows "--" is files.
func ParseFlags(flags *flag.FlagSet, args []string) (files []string, err error) {
	for len(args) > 0 { // package flag stops at each file, and at "--"
		if err := flags.Parse(args); err != nil {
			return nil, err
		}
		n := min(1, flags.NArg())
		used := len(args) - flags.NArg()
		if used > 0 && args[used-1] == "--" {
			n = flags.NArg()
		}
		files, args = append(files, flags.Args()[:n]...), flags.Args()[n:]
	}
	return files, nil
}
