// Package host holds what the commands share in their dealings with the machine:
// its files, its memory and its terminal.
package host

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Files opens any path that the user could, where os.DirFS would refuse one that is
// absolute or starts with "..". Once Context is done, no read waits any longer.
type Files struct {
	Context context.Context
	// Streams has readers that stand for names, such as standard input for "-".
	Streams map[string]io.Reader
}

// Open implements [fs.FS].
func (f Files) Open(name string) (fs.File, error) {
	if r, ok := f.Streams[name]; ok {
		return f.stream(func() (io.ReadCloser, error) { return io.NopCloser(r), nil }), nil
	}
	name = filepath.FromSlash(name)
	info, err := os.Stat(name)
	switch {
	case err != nil || info.IsDir():
		return os.Open(name)
	case info.Mode().IsRegular():
		return openRegular(name, info)
	}
	// Opening or reading a FIFO or a terminal can wait for ever, and cannot be interrupted.
	return f.stream(func() (io.ReadCloser, error) { return os.Open(name) }), nil
}

// Lstat describes a file without following it, if it is a link.
func (Files) Lstat(name string) (fs.FileInfo, error) { return os.Lstat(filepath.FromSlash(name)) }

// ReadLink returns the target of a link.
func (Files) ReadLink(name string) (string, error) { return os.Readlink(filepath.FromSlash(name)) }

// stream opens and reads a file on a goroutine of its own, and passes it through a
// pipe, whose reads can be interrupted. A goroutine that hangs ends with the process.
func (f Files) stream(open func() (io.ReadCloser, error)) fs.File {
	r, w := io.Pipe()
	stop := context.AfterFunc(f.Context, func() { w.CloseWithError(f.Context.Err()) })
	go func() {
		defer stop()
		file, err := open()
		if err == nil {
			defer file.Close()
			_, err = io.Copy(w, file)
		}
		w.CloseWithError(err)
	}()
	return stream{r}
}

// A stream is a file of unknown size.
type stream struct{ io.ReadCloser }

func (stream) Stat() (fs.FileInfo, error) { return nil, errors.ErrUnsupported }

// Write creates a file with create, and has fill write it. It gives up when ctx is
// done, even if the file is a FIFO that nobody reads.
func Write(ctx context.Context, create func() (*os.File, error), fill func(io.Writer) error) error {
	done := make(chan error, 1)
	go func() {
		file, err := create()
		if err == nil {
			err = errors.Join(fill(file), file.Close())
		}
		done <- err
	}()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}
