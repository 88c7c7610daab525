# shellcheck shell=bash
# What the scripts share: where things are, the Debian packages that each job needs, and the build.

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build=$(realpath --canonicalize-missing "${STATIONLAYOUT_BUILD:-$checkout/build}")
export STATIONLAYOUT_BUILD=$build
cores=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}
export CMAKE_BUILD_PARALLEL_LEVEL=$cores
export CCACHE_BASEDIR=$checkout # lets one checkout reuse what another has compiled

# Only Debian's own Python has the QGIS bindings, and another may come first on PATH.
export PATH="/usr/bin:$PATH"

fail() {
  echo "$*" >&2
  exit 1
}

# Prints the comment at the top of the running script.
usage() {
  sed -n '2,/^[^#]/s/^# \?//p' "$0"
}

# For a script without options. Takes the script's arguments.
expect_no_arguments() {
  case $* in
    '') ;;
    -h | --help) usage && exit ;;
    *) fail "$(usage)" ;;
  esac
}

# Prints the packages of the named lists in packages.txt.
packages_for() {
  local list name
  for list in "$@"; do
    sed -n "s/#.*//; s/^$list: *//p" "$checkout/scripts/lib/packages.txt"
  done | xargs -n 1 | while read -r name; do
    if [[ $name == @* ]]; then packages_for "${name#@}"; else echo "$name"; fi
  done
}

# Installs what is missing of the named lists. With nothing missing it needs no privileges.
require_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian. Going on as if these were installed: $(packages_for "$@" | xargs)" >&2
    return
  fi
  local package missing=() as_root=()
  for package in $(packages_for "$@"); do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0

  if (($(id -u) != 0)); then
    command -v sudo >/dev/null ||
      fail "Packages are missing, and there is no sudo. As root, run: apt-get install ${missing[*]}"
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}"
  # One unreachable third-party source fails the update, though Debian's own lists have arrived.
  "${as_root[@]}" apt-get update -qq || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# Under `sudo SCRIPT`, hands the rest back to the checkout's owner, so that the build folder and the
# QGIS profile are theirs and not root's. Takes the script's arguments.
leave_sudo() {
  local user=${SUDO_USER:-root}
  if [[ $(id -u) == 0 && $user != root && $(stat -c %U "$checkout") == "$user" ]]; then
    exec /sbin/runuser --user "$user" -- "$0" "$@"
  fi
}

# Takes options for CMake.
configure() {
  local first_time=()
  [[ -e $build/CMakeCache.txt ]] || first_time=(-G Ninja -DSTATIONLAYOUT_TESTS=OFF)
  cmake -S "$checkout" -B "$build" --log-level=WARNING "${first_time[@]}" "$@" >/dev/null
}

# Other scripts that call this wait until the caller has ended.
build_plugin() {
  mkdir -p "$build"
  exec 3>"$build/scripts.lock"
  flock 3
  echo "Building the plugin. The first build takes a few minutes."
  configure -DSTATIONLAYOUT_PLUGIN=ON
  cmake --build "$build" --target stationlayout stationlayout_program
}

# Takes options for CTest.
run_ctest() {
  ctest --test-dir "$build" --parallel "$cores" --output-on-failure --no-tests=error "$@"
}

# Prints QGIS3 or QGIS4, which names the folder and the file of QGIS's settings.
qgis_settings_name() {
  sed -E 's/^QGIS ([0-9]+).*/QGIS\1/' "$build/plugins/stationlayout/built_for.txt"
}

# Installs and enables the built plugin in the QGIS profile at the given path.
install_plugin() {
  local plugins=$1/python/plugins staging
  mkdir -p "$plugins"
  # A running QGIS has the old library mapped, so the folder is replaced, never written into.
  staging=$(mktemp -d "$plugins/.stationlayout.XXXXXX")
  cmake --install "$build" --component plugin --prefix "$staging" >/dev/null
  rm -rf "$plugins/stationlayout"
  mv "$staging/stationlayout" "$plugins"
  rmdir "$staging"

  python3 - "$1/QGIS/$(qgis_settings_name).ini" <<'PYTHON'
import sys
from qgis.PyQt.QtCore import QSettings
settings = QSettings(sys.argv[1], QSettings.Format.IniFormat)
settings.setValue("PythonPlugins/stationlayout", True)
settings.sync()
if settings.status() != QSettings.Status.NoError:
    sys.exit(f"{sys.argv[1]} could not be written.")
PYTHON
}
