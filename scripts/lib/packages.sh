# Installs what a script lacks, on Debian and Ubuntu.
# shellcheck shell=bash

as_root() {
  if ((EUID == 0)); then
    "$@"
  else
    command -v sudo >/dev/null || die "needs root or sudo to run: $*"
    sudo "$@"
  fi
}

has_package() { [[ $(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null) == installed ]]; }

# Scripts that run side by side take turns, because apt refuses to wait for its own locks.
apt_get() { as_root flock /var/lib/apt env DEBIAN_FRONTEND=noninteractive apt-get "$@"; }

update_package_lists() {
  [[ -z ${package_lists_updated:-} ]] || return 0
  apt_get update -qq >&2
  package_lists_updated=1
}

# need_packages NAME...: elsewhere than on Debian and Ubuntu, the user must have installed them.
need_packages() {
  local name missing=()
  command -v apt-get >/dev/null || return 0
  for name; do has_package "$name" || missing+=("$name"); done
  ((${#missing[@]} > 0)) || return 0
  say "Installing missing packages: ${missing[*]}"
  update_package_lists
  quietly apt_get install -y --no-install-recommends "${missing[@]}"
}

# conda_install FOLDER PACKAGE...
conda_install() { quietly micromamba create -y -p "$1" --override-channels -c conda-forge "${@:2}"; }

need_compiler() { need_packages g++ make libxxhash-dev libboost-dev; }

# Debian's server package would also create a cluster and start it.
need_debian_server() {
  local server=postgresql-$1
  if ! has_package "$server"; then
    need_packages postgresql-common
    on_exit allow_new_clusters
    as_root mkdir -p "${NO_CLUSTER_SETTING%/*}"
    echo 'create_main_cluster = false' | as_root tee "$NO_CLUSTER_SETTING" >/dev/null
    need_packages "$server"
    allow_new_clusters
  fi
  need_packages "postgresql-server-dev-$1"
}

NO_CLUSTER_SETTING=/etc/postgresql-common/createcluster.d/msketch.conf
allow_new_clusters() { [[ ! -e $NO_CLUSTER_SETTING ]] || as_root rm "$NO_CLUSTER_SETTING"; }

# The newest major version installed, or else the one that the distribution ships.
debian_major_version() {
  local installed
  installed=$(find /usr/lib/postgresql -mindepth 1 -maxdepth 1 -printf '%f\n' 2>/dev/null || true)
  if [[ -n $installed ]]; then
    sort -n <<<"$installed" | tail -n 1
  else
    say "PostgreSQL is not installed; asking apt for its version."
    update_package_lists
    apt-cache depends postgresql | sed -n 's/.*Depends: postgresql-\([0-9]*\)$/\1/p'
  fi
}

# Sets PG_CONFIG to an installation that has a server and its headers, and PG_MAJOR to its version.
need_postgres() {
  local bindir
  if [[ -n ${PG_CONFIG:-} ]]; then
    bindir=$("$PG_CONFIG" --bindir) || die "cannot run PG_CONFIG=$PG_CONFIG"
  elif ! bindir=$(pg_config --bindir 2>/dev/null); then
    command -v apt-get >/dev/null || die "install PostgreSQL, or set PG_CONFIG to its pg_config"
    bindir=/usr/lib/postgresql/$(debian_major_version)/bin
  fi
  if [[ $bindir =~ ^/usr/lib/postgresql/([0-9]+)/bin$ ]]; then
    need_debian_server "${BASH_REMATCH[1]}"
  fi
  PG_CONFIG=$bindir/pg_config
  [[ -x $bindir/postgres && -f $("$PG_CONFIG" --pgxs) ]] ||
    die "$PG_CONFIG belongs to no server with development files; set PG_CONFIG to one that does"
  PG_MAJOR=$("$PG_CONFIG" --version | sed 's/^[^0-9]*\([0-9]*\).*/\1/')
  ((PG_MAJOR >= 14)) || die "needs PostgreSQL 14 or later, but $PG_CONFIG is $PG_MAJOR"
  export PG_CONFIG PG_MAJOR
}
