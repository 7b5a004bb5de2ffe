# What a hook adds to an import and to a call. ONLY=python/s3 picks cases. docs/hooks.md has the method.

HOOK_ROUNDS ?= 24

.PHONY: bench-hooks
bench-hooks: tools
	go test ./e2e/hooks -run '^$$' -bench 'Hooks/$(ONLY)' -benchtime $(HOOK_ROUNDS)x -timeout 60m
