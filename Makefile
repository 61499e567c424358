PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
READY := .venv/ready
LOWEST := .venv/lowest
LIBRARY_TESTS := $(addprefix tests/,methods kernels distributions timeline data/readers cli)
COMPILE := uv pip compile pyproject.toml --universal --python-version 3.11 \
	--no-header --no-annotate --quiet

.PHONY: replicate quick update test test-slow test-lowest lint docs bench tables size accuracy wheel-check lock

replicate: $(READY)
	$(BIN)/reroot run --cores $(CORES) $(ARGS)

quick: $(READY)
	$(BIN)/reroot run --cores $(CORES) --quick $(ARGS)

update: $(READY)
	$(BIN)/reroot update --cores $(CORES) $(ARGS)

test: $(READY)
	$(BIN)/pytest -n 2 --dist loadgroup -m "not slow" $(ARGS)

test-slow: $(READY)
	$(BIN)/pytest -n 2 --dist loadgroup -m slow $(ARGS)

# The library's tests, with each dependency at its lower bound. Those need Python 3.11 or 3.12.
test-lowest: $(LOWEST)/ready
	$(LOWEST)/bin/pytest -n 2 $(LIBRARY_TESTS) $(ARGS)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/snakefmt --check Snakefile workflow

docs: $(READY)
	$(BIN)/sphinx-build --fail-on-warning --fresh-env --quiet docs docs/_build

bench: $(READY)
	$(BIN)/python scripts/bench.py $(ARGS)

# Remakes the tables behind the p-values, which are committed.
tables: $(READY)
	$(BIN)/snakemake --cores $(CORES) --forceall null_tables

size: $(READY)
	$(BIN)/python scripts/size_real.py
	$(BIN)/python scripts/size_table.py
	$(BIN)/python scripts/size_by_length.py
	$(BIN)/python scripts/size_breaks.py

accuracy: $(READY)
	$(BIN)/python scripts/accuracy_tables.py

wheel-check: $(READY)
	bash scripts/check_wheel.sh

# Needs uv.
lock:
	$(COMPILE) --all-extras -o requirements.lock
	sed -nE '/^dependencies/,/^]/s/ *"([a-z0-9-]+).*>=([0-9.]+).*/\1==\2/p' pyproject.toml \
		| $(COMPILE) --extra test --constraints - -o requirements-lowest.lock

$(READY): requirements.lock pyproject.toml
$(LOWEST)/ready: requirements-lowest.lock pyproject.toml
$(READY) $(LOWEST)/ready:
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/python -m pip install --quiet --no-deps -r $(filter %.lock,$^)
	$(@D)/bin/python -m pip install --quiet --no-deps -e .
	touch $@
