# The analyzer's benchmark. docs/analyzer.md describes it.

.PHONY: bench-analyzer

bench-analyzer:
	go test ./analyzer/internal/interp -run '^$$' -bench Analysis -benchtime 15x
