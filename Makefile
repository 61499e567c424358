PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
READY := .venv/ready

.PHONY: replicate quick update test test-slow lint bench tables size wheel-check lock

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

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/snakefmt --check Snakefile workflow

bench: $(READY)
	$(BIN)/python scripts/bench.py $(ARGS)

# Remakes the tables behind the p-values, which are committed.
tables: $(READY)
	$(BIN)/snakemake --cores $(CORES) --forceall null_tables

size: $(READY)
	$(BIN)/python scripts/size_table.py

wheel-check: $(READY)
	bash scripts/check_wheel.sh

# Needs uv.
lock:
	uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 \
		--no-header --no-annotate --quiet -o requirements.lock

$(READY): requirements.lock pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-deps -r requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps -e .
	touch $@
