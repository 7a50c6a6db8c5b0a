//go:build !linux

package main

import (
	"context"
	"os"
)

// Memory is neither measured nor capped on this system.

func peakMemory(*os.ProcessState) int64 { return 0 }

func watchMemory(context.Context, int, int64, func()) {}
