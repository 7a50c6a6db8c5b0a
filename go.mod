module github.com/selkie-solver/selkie

go 1.24

require (
	github.com/google/go-cmp v0.7.0
	pgregory.net/rapid v1.3.0
)

require golang.org/x/exp v0.0.0-20250620022241-b7579e27df2b
