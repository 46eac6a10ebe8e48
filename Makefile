PYTHON ?= python3
BIN := .venv/bin

.PHONY: book test test-book test-elsewhere test-released homework lab lint lock bench results clean

book: .venv/installed
	rm -rf _build
	$(BIN)/jupyter-book build . --warningiserror --keep-going --all

test: .venv/installed-homework
	$(BIN)/python -m pytest --numprocesses 2 --dist loadfile

test-book: .venv/installed-dev _build/html/index.html
	$(BIN)/python -m pytest tests/book

test-elsewhere: .venv/installed-dev
	$(BIN)/python -m pytest tests/cluster tests/installed

test-released: .venv/installed-homework
	$(BIN)/python -m pytest --numprocesses 2 tests/released/run_chapters.py

homework: .venv/installed-homework
	$(if $(SEED),,$(error give a seed, as in: make homework SEED=2026))
	$(BIN)/python -m hemodels.homework assign --seed $(SEED)

lab: .venv/installed
	$(BIN)/python tools/set_up_jupyterlab.py
	$(BIN)/jupyter lab book/welcome.md --ServerApp.root_dir=. $(LAB_OPTIONS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check . --exclude '*.md'
	for page in $$(grep -rl --include='*.md' '^kernelspec' book homework); do \
		$(BIN)/jupytext --quiet --to ipynb --output - $$page | \
		$(BIN)/ruff check --quiet --stdin-filename $$page.ipynb - || exit 1; \
	done
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

# Versions stay as they are unless a .in file asks for others, or LOCK_OPTIONS=--upgrade.
LOCK = $(BIN)/uv pip compile --quiet --universal --python-version 3.11 --no-annotate \
	--custom-compile-command 'make lock' $(LOCK_OPTIONS)
lock: .venv/installed-dev
	$(LOCK) requirements/book.in --output-file requirements.txt
	$(LOCK) requirements/homework.in --output-file requirements-homework.txt
	$(LOCK) requirements/dev.in --output-file requirements-dev.txt

bench: .venv/installed
	$(BIN)/python -m pip install --quiet --constraint requirements.txt --editable '.[bench]'
	$(BIN)/python tests/benchmarks/run.py $(PARTS)

results: .venv/installed
	$(BIN)/python -m hemodels results $(RESULTS_OPTIONS)

clean:
	rm -rf _build

_build/html/index.html: $(shell find book hemodels -type f -not -path '*/__pycache__/*' -not -path '*/.*') \
		_config.yml _toc.yml .venv/installed
	$(MAKE) book

.venv/installed: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(None if sys.version_info >= (3, 11) else "Python 3.11 or later is needed: name one, as in make PYTHON=python3.13")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --requirement requirements.txt --editable .
	touch $@

.venv/installed-homework: requirements-homework.txt .venv/installed
	$(BIN)/python -m pip install --quiet --requirement requirements-homework.txt
	@# nbgrader's menus are for its own course folders, and would clutter `make lab`.
	rm -rf .venv/share/jupyter/labextensions/@jupyter/nbgrader \
		.venv/etc/jupyter/jupyter_server_config.d/nbgrader.json
	touch $@

.venv/installed-dev: requirements-dev.txt .venv/installed-homework
	$(BIN)/python -m pip install --quiet --requirement requirements-dev.txt
	touch $@

# A build that fails must not look finished.
.DELETE_ON_ERROR:
