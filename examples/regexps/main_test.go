package main

import (
	"context"
	"fmt"
)

func Example_routes() {
	fmt.Println(run(context.Background(), "route", true, []string{"testdata/routes.txt"}))
	// Output:
	// line 3 (GET /users/me) is shadowed by line 2 (GET /users/{id}): it never gets even "GET /users/me"
	// line 5 (GET /{kind}/admin/repos) overlaps line 4 (GET /users/{id}/repos): both match "GET /users/admin/repos"
	// line 6 (/static/{path...}) overlaps line 5 (GET /{kind}/admin/repos): both match "GET /static/admin/repos"
	// line 7 (GET /static/logo.png) is shadowed by line 6 (/static/{path...}): it never gets even "GET /static/logo.png"
	// 2 <nil>
}

func Example_regexps() {
	fmt.Println(run(context.Background(), "regexp", true, []string{"testdata/rules.txt"}))
	// Output:
	// line 3 (^[0-9]{4}$) is shadowed by line 1 (^0[0-9]*$) and line 2 (^[1-9][0-9]*$): it never gets even "1000"
	// line 5 (^(?i:k)$) overlaps line 4 (^[Kk]$): both match "k"
	// line 6 (^a$b) matches nothing
	// 2 <nil>
}

func Example_globs() {
	fmt.Println(run(context.Background(), "glob", false, []string{"testdata/globs.txt"}))
	// Output:
	// line 3 (docs/?*.md) is shadowed by line 1 (docs/*.md): it never gets even "docs/a.md"
	// 1 <nil>
}
