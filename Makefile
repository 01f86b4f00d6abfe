# Needs Python 3.11 or later. Each target builds the environment that it needs.
PYTHON ?= python3
VENV ?= .venv
EXTRAS ?= test
NOTEBOOKS ?= $(wildcard notebooks/*.ipynb)
ON_COLAB ?= 03-
COLAB_PYTHON ?= $(shell for python in $$(pyenv prefix 3.13 2>/dev/null)/bin/python3.13 python3.13 \
	$(PYTHON); do $$python -c '' 2>/dev/null && echo $$python && break; done)

PY := $(VENV)/bin/python
PINS := binder/requirements.txt tests/constraints.txt
INSTALL := -m pip install --quiet --disable-pip-version-check
PINNED := $(INSTALL) $(addprefix --constraint ,$(PINS))
# Checks never download, and take one thread each, since they run side by side.
CHECK := env EVOKIT_OFFLINE=1 OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1
NBVAL := -m pytest --nbval --nbval-cell-timeout 300 -n2 --dist loadscope $(NOTEBOOKS)
# NumPy without AVX2 and AVX-512, whose exp and cos differ in their last bits.
OLD_CPU := NPY_DISABLE_CPU_FEATURES="$$($(PY) tests/release/cpu_features.py)"
NODE := node_modules/.package-lock.json
RELEASE := release-wheel release-git release-repo2docker release-colab release-site \
	release-course release-binder release-browser release-oldest

.PHONY: help lab test test-library test-notebooks lint notebooks exercises record bench site \
	address release-check release-environments release-no-tsplib release-old-cpu $(RELEASE)
.NOTPARALLEL:

help:
	@sed -n 's/^\([a-z0-9-]*\):.*## /make \1|/p' Makefile | awk -F'|' '{printf "%-26s%s\n", $$1, $$2}'

lab: $(VENV)/.has-kit ## open the course in JupyterLab
	$(PY) -m evokit lab .

test: test-library test-notebooks ## both of the next two

test-library: $(VENV)/.has-$(EXTRAS) ## pytest, and the examples in the docstrings
	$(CHECK) $(PY) -m pytest -n2 tests
	$(CHECK) $(PY) -m pytest --doctest-modules evokit

test-notebooks: $(VENV)/.has-$(EXTRAS) ## run the notebooks and compare every output
	$(CHECK) $(PY) $(NBVAL) --nbval-current-env

lint: $(VENV)/.has-lint $(NODE) ## ruff and mypy, and the same for the JavaScript
	$(PY) -m ruff check .
	$(PY) -m ruff format --check .
	$(PY) -m mypy
	npm run --silent lint

notebooks: $(VENV)/.has-kit ## run the notebooks again in place (NOTEBOOKS=FILE for one)
	$(CHECK) $(PY) tests/execute_notebooks.py $(NOTEBOOKS)

exercises: $(VENV)/.has-teach ## derive the students' sheets from the solutions
	$(PY) exercises/derive.py

record: $(VENV)/.has-bbob $(VENV)/.has-cec ## run every table in full, or resume; rewrite the records and scoreboard
	$(PY) -m evokit reproduce --full --record
	$(PY) -m evokit.tables.scoreboard docs/scoreboard.md

bench: .venv-bench/.ready ## time the kit beside other libraries
	.venv-bench/bin/python tests/benchmarks/bench.py

site: $(VENV)/.has-site $(NODE) ## build the course as static pages, in site/
	$(CHECK) $(PY) -m tools.website

address: $(VENV)/.has-kit ## write the Colab cells; ADDRESS=URL sets the repository's address
	$(PY) tools/colab.py $(if $(ADDRESS),--address "$(ADDRESS)")

release-check: ## all of the slow checks below; a failure does not stop the rest
	$(MAKE) --keep-going $(RELEASE)

release-environments: $(addprefix $(VENV)/.has-,test site) $(NODE) \
	$(patsubst %,.venv-%/.ready,binder colab oldest release)

release-browser: $(VENV)/.has-test ## every notebook and widget in Chromium
	$(CHECK) $(OLD_CPU) $(PY) -m pytest -n2 tests/browser/every_notebook.py

release-site: site $(VENV)/.has-test ## the site in Chromium, from a sub-path
	$(CHECK) $(PY) -m pytest -n2 tests/release/built_site.py

release-course: $(VENV)/.has-test ## every released notebook and solution on today's library
	$(CHECK) $(PY) -m pytest -n2 tests/release/released_course.py

release-colab: $(VENV)/.has-test .venv-colab/.ready ## a notebook and a sheet on Colab's versions
	$(CHECK) $(PY) -m pytest tests/release/on_colab.py -k "$(ON_COLAB) or address"

# One pass covers three hardships. If it fails, the two targets after it tell them apart.
release-binder: $(VENV)/.has-test .venv-binder/.ready ## nbval from binder/ alone: old CPU, no TSPLIB
	$(CHECK) $(OLD_CPU) bash tests/release/binder.sh $(abspath .venv-binder $(PY)) $(NBVAL)

release-no-tsplib: $(VENV)/.has-test
	$(CHECK) EVOKIT_TSPLIB= EVOKIT_CACHE=$(abspath $(VENV))/empty $(PY) $(NBVAL) --nbval-current-env

release-old-cpu: $(VENV)/.has-test
	$(CHECK) $(OLD_CPU) $(PY) $(NBVAL) --nbval-current-env

release-repo2docker: .venv-release/.ready ## repo2docker accepts binder/
	.venv-release/bin/python -m repo2docker --no-build --user-id 1000 --user-name jovyan . \
		> .venv-release/Dockerfile
	grep binder/requirements.txt .venv-release/Dockerfile
	grep binder/postBuild .venv-release/Dockerfile

release-wheel: .venv-release/.ready .venv-binder/.ready ## install a wheel, and audit a table with it
	rm -rf .venv-release/dist
	.venv-release/bin/python -m build --outdir .venv-release/dist .
	$(CHECK) bash tests/release/installed.sh $(abspath .venv-binder) .venv-release/dist/*.whl \
		$(abspath tests/release/audit_in_a_notebook.py build/report.html)
# The extra `cec` goes into a folder of its own, because Binder's environment must stay without it.
	.venv-binder/bin/python -m pip install --quiet --no-deps --upgrade --target .venv-release/cec minionpy
	PYTHONPATH=$(abspath .venv-release/cec) $(CHECK) bash tests/release/installed.sh \
		$(abspath .venv-binder) .venv-release/dist/*.whl $(abspath tests/release/audit_on_cec.py)

release-git: .venv-binder/.ready ## install from a git URL, and use it elsewhere
	$(CHECK) bash tests/release/installed.sh $(abspath .venv-binder) "git+file://$(CURDIR)"

release-oldest: .venv-oldest/.ready ## the library on the oldest dependencies allowed (Python 3.11)
	$(CHECK) .venv-oldest/bin/python -m pytest -n2 tests --ignore tests/browser

# Environments. A stamp file records that one is up to date.

.PRECIOUS: %/pyvenv.cfg
%/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "evokit needs Python 3.11 or later. Name one: make PYTHON=python3.12"; exit 1; }
	$(PYTHON) -m venv $* || { rm -f $@; exit 1; }

$(VENV)/.has-kit: pyproject.toml $(PINS) | $(VENV)/pyvenv.cfg
	@echo "Installing into $(VENV). The first time, this takes a few minutes."
	$(PY) $(PINNED) --editable .
	touch $@

$(VENV)/.has-%: $(VENV)/.has-kit
	$(PY) $(PINNED) --editable ".[$*]"
	touch $@

.venv-bench/.ready: pyproject.toml $(PINS) | .venv-bench/pyvenv.cfg
	$(@D)/bin/python $(PINNED) --editable ".[bench]"
	touch $@

# As on Binder: first what repo2docker brings, and then our requirements on top of it.
.venv-binder/.ready: binder/requirements.txt .venv-release/.ready | .venv-binder/pyvenv.cfg
	.venv-release/bin/python tests/release/binder_base.py > $(@D)/base.txt
	$(@D)/bin/python $(INSTALL) --constraint $(@D)/base.txt \
		notebook ipywidgets jupyterhub jupyter-offlinenotebook jupyter-resource-usage
	$(@D)/bin/python $(INSTALL) --requirement binder/requirements.txt
	touch $@

.venv-colab/pyvenv.cfg:
	$(COLAB_PYTHON) -m venv $(@D)

.venv-colab/.ready: tests/release/colab.txt | .venv-colab/pyvenv.cfg
	$(@D)/bin/python $(INSTALL) --requirement $<
	touch $@

.venv-release/.ready: | .venv-release/pyvenv.cfg
	$(@D)/bin/python $(INSTALL) build jupyter-repo2docker
	touch $@

.venv-oldest/.ready: pyproject.toml | .venv-oldest/pyvenv.cfg
	$(@D)/bin/python tests/release/oldest.py > $(@D)/oldest.txt
	$(@D)/bin/python $(INSTALL) --requirement $(@D)/oldest.txt --editable .
	touch $@

$(NODE): package.json package-lock.json
	@command -v npm >/dev/null || { echo "This target needs Node.js 18 or later, with npm."; exit 1; }
	npm ci --no-audit --no-fund
