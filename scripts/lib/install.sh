# Builds the extension and installs it into a private view of PostgreSQL, so that neither the
# checkout nor the real installation is written to.
# shellcheck shell=bash

# mirror_postgres ROOT: recreates PG_CONFIG's installation under ROOT, as links, and sets PG_BIN.
mirror_postgres() {
  local root=$1 kind folder program
  for kind in bindir pkglibdir sharedir; do
    folder=$("$PG_CONFIG" "--$kind")
    mkdir -p "$root$folder"
    cp -Rsn --no-preserve=mode "$folder/." "$root$folder"
  done
  find "$root" -name 'msketch*' -type l -delete

  # These find their files relative to their own real path.
  folder=$("$PG_CONFIG" --bindir)
  PG_BIN=$root$folder
  for program in postgres initdb pg_ctl pg_config pg_upgrade; do
    [[ ! -e $folder/$program ]] || cp --remove-destination "$folder/$program" "$PG_BIN"
  done
  [[ $("$PG_BIN/pg_config" --sharedir) == "$root"/* ]] || repoint_server "$root"
  # For create_server. A real installation has no such folder, and so is never written to.
  mkdir -p "$PG_BIN.templates"
  export PG_BIN
}

# conda's servers have their folders written into them, with padding to allow for just this.
repoint_server() {
  local kind
  for kind in sharedir pkglibdir; do
    OLD=$("$PG_CONFIG" "--$kind") ROOT=$1 perl -0777 -pi -e '
      my $room = length $ENV{ROOT};
      s/\0\Q$ENV{OLD}\E\0{$room}\0/\0$ENV{ROOT}$ENV{OLD}\0/g or die "no room for the new path\n"
    ' "$PG_BIN/postgres" || die "cannot make a private copy of $PG_CONFIG's server"
  done
}

# The core is the same for every major version, so one run compiles it once. CORE_CACHE names the
# folder that holds it meanwhile; a script that runs several others can share one between them.
# copy_core FROM TO: one of the two is a build folder, and the other "$(core_cache)".
copy_core() {
  [[ -d $1/src/core ]] || return 0
  mkdir -p "$2"
  (cd "$1" && find src/core -name '*.o' -exec cp --parents -t "$2" {} +)
}

# core_cache [MAKE ARGUMENT]...: other flags get another folder.
core_cache() {
  echo "${CORE_CACHE:-$WORK}/core.$(cksum <<<"${CXX:-} ${EXTRA_CXXFLAGS:-} $*" | tr ' ' .)"
}

# install_sources SOURCES FOLDER [MAKE ARGUMENT]...: builds SOURCES in place, and sets PG_BIN.
install_sources() {
  mirror_postgres "$2/root"
  quietly make -C "$1" -j "$JOBS" install PG_CONFIG="$PG_CONFIG" DESTDIR="$2/root" "${@:3}"
}

# install_privately FOLDER [MAKE ARGUMENT]...: sets PG_BIN, and BUILD_DIR to the built sources.
install_privately() {
  local cache
  cache=$(core_cache "${@:2}")
  BUILD_DIR=$1/source
  mkdir -p "$BUILD_DIR"
  tar -C "$PROJECT" -c --exclude='*.[od]' Makefile msketch.control src sql expected |
    tar -C "$BUILD_DIR" -x
  copy_core "$cache" "$BUILD_DIR"
  say "Building msketch for $("$PG_CONFIG" --version)"
  install_sources "$BUILD_DIR" "$@"
  copy_core "$BUILD_DIR" "$cache"
  export BUILD_DIR
}
