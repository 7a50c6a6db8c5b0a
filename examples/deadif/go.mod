module github.com/selkie-solver/selkie/examples/deadif

go 1.26.0

require (
	github.com/selkie-solver/selkie v0.0.0
	golang.org/x/tools v0.50.0
)

require (
	golang.org/x/mod v0.41.0 // indirect
	golang.org/x/sync v0.23.0 // indirect
)

replace github.com/selkie-solver/selkie => ../..
