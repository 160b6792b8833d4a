# What the scripts of this folder share. It leaves the shell in the project's root.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
exec </dev/null
export DEBIAN_FRONTEND=noninteractive

# Toolchains and old browsers, kept between runs.
cache=${XDG_CACHE_HOME:-$HOME/.cache}/cssopt-ci

shared=../shared
if [[ -d $shared ]]; then
  CSSOPT_SUITES=$(realpath "$shared/suites")
  CSSOPT_CORPUS=$(realpath "$shared/corpus")
  export CSSOPT_SUITES CSSOPT_CORPUS
fi

# Runs a check. If it fails the others still run, and `finish` fails.
failed=()
step() {
  local start=$SECONDS
  echo "::: $*"
  "$@" || failed+=("$*")
  echo "::: took $((SECONDS - start)) s"
}

finish() {
  if ((${#failed[@]})); then
    printf 'FAILED: %s\n' "${failed[@]}"
    exit 1
  fi
  echo "All checks passed in $SECONDS s."
}

install_debian() {
  local package missing=()
  for package; do
    [[ $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  apt-get update -qq
  apt-get install -qq --no-install-recommends "${missing[@]}" >/dev/null
}

install_node_modules() {
  [[ -d node_modules ]] || npm ci --ignore-scripts --no-audit --no-fund
}

# Sets CSSOPT to an optimized build, unless it already names a binary.
use_quick_build() {
  [[ -v CSSOPT ]] && return
  cargo build --locked --profile quick
  export CSSOPT=$PWD/target/quick/cssopt
}

# WebKit, Chromium 87 and Firefox 78, for tests/browser/engines.
install_engines() {
  install_debian chromium webkit2gtk-driver xvfb xauth python3-pyqt5.qtwebengine libdbus-glib-1-2 libxt6
  install_conda firefox-78 firefox=78.15.0esr
  export FIREFOX_78=$cache/firefox-78/bin/firefox
}

# install_conda NAME PACKAGE...: puts packages of conda-forge in $cache/NAME.
install_conda() {
  local prefix=$cache/$1
  shift
  [[ $(cat "$prefix/.packages" 2>/dev/null) == "$*" ]] && return
  rm -rf "$prefix"
  micromamba create -qy -p "$prefix" -c conda-forge "$@" >/dev/null
  echo "$*" >"$prefix/.packages"
}

# Puts first on PATH a Rust that can build for other systems, which rustup cannot be asked for offline.
use_cross_toolchain() {
  install_conda rust-cross rust=1.96.0 rust-src=1.96.0 rust-std-aarch64-apple-darwin=1.96.0 actionlint
  export PATH=$cache/rust-cross/bin:$PATH CARGO_TARGET_DIR=$PWD/target/cross
  # conda-forge's own linker is for its own C library.
  export CARGO_TARGET_X86_64_UNKNOWN_LINUX_GNU_LINKER=cc
}
