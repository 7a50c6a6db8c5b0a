package peer_test

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/internal/testbed/peer"
)

func TestFindMonaPassesOverOurs(t *testing.T) {
	if runtime.GOOS != "linux" && runtime.GOOS != "darwin" {
		t.Skip("the stand-ins are shell scripts")
	}
	folderWith := func(banner string) string {
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, "mona"), []byte("#!/bin/sh\necho '"+banner+"'\nexit 255\n"), 0o777); err != nil {
			t.Fatal(err)
		}
		return dir
	}
	ours, theirs := folderWith("MONA v1.4-18 for WS1S/WS2S, emulated by Selkie"), folderWith("MONA v1.4-18 for WS1S/WS2S")

	t.Setenv("PATH", ours+":"+theirs)
	if path, err := peer.FindMona(); filepath.Dir(path) != theirs {
		t.Errorf("got %q, %v; want the one in %s", path, err, theirs)
	}
	t.Setenv("PATH", ours)
	if path, err := peer.FindMona(); err == nil || !strings.Contains(err.Error(), "Selkie's own") {
		t.Errorf("with only ours: got %q, %v", path, err)
	}
}
