# What a hook adds to an import and to a call. ONLY=python/s3 picks cases. docs/hooks.md has the method.

ROUNDS ?= 24

.PHONY: bench-hooks
bench-hooks: tools
	go test ./e2e/hooks -run '^$$' -bench 'Hooks/$(ONLY)' -benchtime $(ROUNDS)x -timeout 60m
