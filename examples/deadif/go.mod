module github.com/selkie-solver/selkie/examples/deadif

go 1.26.0

require (
	github.com/selkie-solver/selkie v0.0.0
	golang.org/x/tools v0.50.0
)

require (
	golang.org/x/exp v0.0.0-20250620022241-b7579e27df2b // indirect
	golang.org/x/mod v0.41.0 // indirect
	golang.org/x/sync v0.23.0 // indirect
)

replace github.com/selkie-solver/selkie => ../..
