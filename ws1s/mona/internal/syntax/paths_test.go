package syntax

import "testing"

func TestBeside(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ file, name, unix, windows string }{
		{"a.mona", "b", "b", "b"},
		{"link/../a.mona", "../b", "link/../../b", "link/../../b"},
		{"/a.mona", "b", "/b", "/b"},
		{"dir/a.mona", "/b", "/b", "/b"},
		{"dir/a.mona", "C:/b", "dir/C:/b", "C:/b"},
		{"dir/a.mona", `C:\b`, `dir/C:\b`, `C:\b`},
		{"dir/a.mona", `\\server\share\b`, `dir/\\server\share\b`, `\\server\share\b`},
		{`C:\dir\a.mona`, "b", "b", "C:/dir/b"},
		{"C:a.mona", "b", "b", "C:b"},
		{"//server/share/a.mona", "b", "//server/share/b", "//server/share/b"},
	} {
		unix, windows := beside(c.file, c.name, false), beside(c.file, c.name, true)
		if unix != c.unix || windows != c.windows {
			t.Errorf("%+v: got %q, and on Windows %q", c, unix, windows)
		}
	}
}
