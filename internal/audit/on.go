//go:build selkie_audit

package audit

// On reports whether the costly checks run.
const On = true
