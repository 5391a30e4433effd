# Other versions of Python, with the newest libraries that conda-forge has for each.
# shellcheck shell=bash

# The oldest and the newest that the manual claims, and the one that has every library at its latest.
PYTHON_WITH_ALL=3.12
# shellcheck disable=SC2034 # for scripts/test-versions
PYTHON_VERSIONS=(3.9 "$PYTHON_WITH_ALL" 3.14)

# fetch_python VERSION FOLDER
fetch_python() {
  local packages=(pip setuptools wheel pybind11 pytest numpy pyarrow polars 'sqlalchemy>=2' alembic psycopg2)
  command -v micromamba >/dev/null || die "needs micromamba on the PATH, to fetch Python $1"
  say "Fetching Python $1"
  case $1 in
    3.9 | 3.10) packages+=(pandas python-duckdb) ;;
    3.1[1-3]) packages+=('pandas>=3' python-duckdb psycopg) ;;
    *) packages+=('pandas>=3' psycopg) ;;
  esac
  conda_install "$2" "python=$1" "${packages[@]}"
  # Debian's psycopg 3 is plain Python, so it serves the versions that later releases have left.
  if [[ ${packages[-1]} != psycopg ]]; then
    need_packages python3-psycopg
    ln -s /usr/lib/python3/dist-packages/psycopg "$2/lib/python$1/site-packages"
  fi
}

# use_python VERSION: sets PYTHON to that version, with the package installed from a wheel. If
# MSKETCH_PYTHONS names a folder, what is fetched is kept there for the next run.
use_python() {
  local folder=${MSKETCH_PYTHONS:-$WORK}/py$1 sources=$WORK/wheel$1
  need_compiler
  PYTHON=$folder/bin/python
  [[ -x $PYTHON ]] || fetch_python "$1" "$folder"
  say "Building a wheel for Python $1"
  mkdir "$sources"
  cp -R "$PROJECT"/{MANIFEST.in,docs,msketch.control,pyproject.toml,python,setup.py,src} "$sources"
  chmod -R u+w "$sources"
  quietly "$PYTHON" -m pip wheel --no-index --no-build-isolation -w "$sources/dist" "$sources"
  quietly "$PYTHON" -m pip install --no-index --force-reinstall "$sources"/dist/*.whl
  rm -r "$sources"
}

# test_python_version VERSION: needs suite.sh, and install_privately first.
test_python_version() {
  local PYTHON status=0 log=$WORK/python$1.log
  use_python "$1"
  start_server "python$1"
  (cd "$WORK" && unset PYTHONPATH && run_pytest "$PYTHON" "$PROJECT") >"$log" 2>&1 || status=$?
  grep -v '^PASSED ' "$log" || true
  tally "$status" "$log" '^PASSED ' '^(FAILED|ERROR) '
  server_control "python$1" stop -m fast
}
