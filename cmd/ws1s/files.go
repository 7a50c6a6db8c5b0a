package main

import (
	"context"
	"io"
	"os"

	"github.com/selkie-solver/selkie/cmd/internal/host"
)

const stdinName = "-"

// writeInside writes a file below dir. The name is a program's choice, so neither
// it nor a link may lead outside.
func writeInside(ctx context.Context, dir, name string, data []byte) error {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	defer root.Close()
	return host.Write(ctx, func() (*os.File, error) { return root.Create(name) }, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}
