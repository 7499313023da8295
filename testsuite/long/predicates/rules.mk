# Sinking under a predicate on ia64; see docs/resource.md.

PREDICATE_TESTS := testsuite/long/predicates

.PHONY: check-predicates
check-predicates: ia64
	TARGET_CC='$(TARGET_CC)' spec-scripts/preplus bench --target ia64 \
	  --workload $(PREDICATE_TESTS)/workload.toml --flags '-O2 -fchecking=2' \
	  --configs resource,resource:machine=unlimited --no-report \
	  --plugin $(BUILD)/ia64/preplus.so --out $(BUILD)/check-predicates
	$(PYTHON) -B $(PREDICATE_TESTS)/check.py $(BUILD)/check-predicates
