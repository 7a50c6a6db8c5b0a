package main

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

const stdinName = "-"

// hostFS opens any path that the user could, where os.DirFS would refuse one
// that is absolute or starts with "..".
type hostFS struct {
	ctx   context.Context
	stdin io.Reader
}

func (h hostFS) Open(name string) (fs.File, error) {
	if name != stdinName {
		return os.Open(filepath.FromSlash(name))
	}
	// A read of standard input cannot be interrupted, and one of a pipe can.
	r, w := io.Pipe()
	context.AfterFunc(h.ctx, func() { w.CloseWithError(h.ctx.Err()) })
	go func() {
		_, err := io.Copy(w, h.stdin)
		w.CloseWithError(err)
	}()
	return stream{r}, nil
}

// A stream is a file of unknown size.
type stream struct{ io.ReadCloser }

func (stream) Stat() (fs.FileInfo, error) { return nil, errors.ErrUnsupported }

// writeInside writes a file below dir. The name is a program's choice, so neither
// it nor a link may lead outside.
func writeInside(dir, name string, data []byte) error {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	defer root.Close()
	f, err := root.Create(name)
	if err != nil {
		return err
	}
	_, err = f.Write(data)
	return errors.Join(err, f.Close())
}
