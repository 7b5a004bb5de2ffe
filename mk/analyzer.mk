# The analyzer's benchmark and fuzzing. docs/analyzer.md describes them.

FUZZTIME ?= 20s

.PHONY: bench-analyzer fuzz-analyzer

bench-analyzer:
	go test ./analyzer/internal/interp -run '^$$' -bench Analysis -benchtime 15x

fuzz-analyzer:
	go test ./analyzer/internal/interp -run '^$$' -fuzz FuzzSource -fuzztime $(FUZZTIME) -fuzzminimizetime 1x
