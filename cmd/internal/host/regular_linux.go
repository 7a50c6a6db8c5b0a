package host

import (
	"io"
	"io/fs"
	"syscall"
)

// A regularFile is a file on disk. It takes four system calls to read, where an
// [os.File] takes ten, which for a small program is a tenth of all the work.
type regularFile struct {
	fd   int
	info fs.FileInfo
	read int64
}

// openRegular opens the regular file that info describes.
func openRegular(name string, info fs.FileInfo) (fs.File, error) {
	fd, err := retry(func() (int, error) { return syscall.Open(name, syscall.O_RDONLY|syscall.O_CLOEXEC, 0) })
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: name, Err: err}
	}
	return &regularFile{fd: fd, info: info}, nil
}

func (f *regularFile) Stat() (fs.FileInfo, error) { return f.info, nil }
func (f *regularFile) Close() error               { return syscall.Close(f.fd) }

func (f *regularFile) Read(buffer []byte) (int, error) {
	n, err := retry(func() (int, error) { return syscall.Read(f.fd, buffer) })
	if err != nil {
		return 0, err
	}
	f.read += int64(n)
	// A read that falls short just at the file's size saves the one that would find the end.
	if n < len(buffer) && (n == 0 || f.read == f.info.Size()) {
		return n, io.EOF
	}
	return n, nil
}

// retry repeats a system call that a signal has interrupted.
func retry(call func() (int, error)) (int, error) {
	for {
		n, err := call()
		if err != syscall.EINTR {
			return n, err
		}
	}
}
