package main

import (
	"regexp"
	"strings"
	"testing"
)

func TestOutput(t *testing.T) {
	t.Parallel()
	var out strings.Builder
	if err := run(t.Context(), &out); err != nil {
		t.Fatal(err)
	}
	right, hasty, _ := strings.Cut(out.String(), "The same")
	if strings.Count(right, " valid") != 6 || strings.Count(hasty, " valid") != 5 {
		t.Errorf("want six proofs and then five:\n%s", &out)
	}

	// Either process of the smallest ring may be the culprit, and the other may wait.
	picture := regexp.MustCompile(`pass keeps it +invalid

  In a ring of 2, process (0 takes this step:

    from  critical\+token, (idle|waiting)
    to    critical, (idle|waiting)\+token|1 takes this step:

    from  (idle|waiting), critical\+token
    to    (idle|waiting)\+token, critical)
$`)
	if !picture.MatchString(hasty) {
		t.Errorf("the picture does not show a critical process lose its token:\n%s", hasty)
	}
}
