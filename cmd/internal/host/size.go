package host

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// maxSize is the largest size that ParseSize takes. Small multiples of it fit an int64.
const maxSize = 1 << 60

// ParseSize reads a number of bytes such as 512MiB, 1.5GB or 2G.
func ParseSize(text string) (int64, error) {
	number, base := strings.ToUpper(text), 1024.0
	if rest, ok := strings.CutSuffix(number, "IB"); ok {
		number = rest
	} else if rest, ok := strings.CutSuffix(number, "B"); ok {
		number, base = rest, 1000
	}
	power := 0.0
	for i, prefix := range []string{"K", "M", "G", "T"} {
		if rest, ok := strings.CutSuffix(number, prefix); ok {
			number, power = rest, float64(i+1)
			break
		}
	}
	n, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	n *= math.Pow(base, power)
	if err != nil || !(1 <= n && n <= maxSize) {
		return 0, errors.New("want a positive size, such as 512MiB or 4GiB")
	}
	return int64(n), nil
}

// FormatSize rounds a number of bytes to a form that ParseSize reads.
func FormatSize(bytes int64) string {
	n, units := float64(bytes), []string{"B", "KiB", "MiB", "GiB", "TiB"}
	for n >= 1024 && len(units) > 1 {
		n, units = n/1024, units[1:]
	}
	return strings.TrimSuffix(strconv.FormatFloat(n, 'f', 1, 64), ".0") + units[0]
}
