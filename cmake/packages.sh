# Sourced by the scripts that build: install_missing PACKAGE... sets up the Debian packages that they need.

library_packages=(g++ make cmake pkg-config libopenblas-dev liblapacke-dev)
# The library builds without these, and is slower on large sparse least squares.
optional_packages=(libsuitesparse-dev)

has_header() { echo "#include <$1>" | "${CXX:-c++}" -E -x c++ - >/dev/null 2>&1; }

# It looks for what a package gives, so that a copy from elsewhere counts too.
is_present() {
  case $1 in
    g++) command -v "${CXX:-c++}" && command -v "${CC:-cc}" ;;
    libopenblas-dev) pkg-config --exists openblas ;;
    liblapacke-dev) has_header lapacke.h || has_header openblas/lapacke.h ;;
    libsuitesparse-dev) has_header cholmod.h || has_header suitesparse/cholmod.h ;;
    libgtest-dev) has_header gtest/gtest_prod.h ;;
    libbenchmark-dev) has_header benchmark/benchmark.h ;;
    libeigen3-dev) pkg-config --exists eigen3 ;;
    libopenmpi-dev) command -v mpicc && command -v mpirun ;;
    abigail-tools) command -v abidiff ;;
    python3-venv) python3 -c 'import ensurepip, venv' ;;
    lib*) dpkg-query -W -f='${Status}' "$1" | grep 'ok installed' ;;
    *) command -v "$1" ;;
  esac >/dev/null 2>&1
}

install_missing() {
  local package missing=() as_root=()
  for package in "$@"; do is_present "$package" || missing+=("$package"); done
  [ ${#missing[@]} -gt 0 ] || return 0
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  if command -v apt-get >/dev/null && "${as_root[@]}" true 2>/dev/null; then
    echo "Installing ${missing[*]}"
    "${as_root[@]}" apt-get update -qq &&
      "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "${missing[@]}" >/dev/null &&
      return 0
  fi
  echo "Install these Debian packages, or their equivalents, and run this again: ${missing[*]}" >&2
  return 1
}

# Where they cannot be installed, the build goes on without them.
install_optional() {
  install_missing "${optional_packages[@]}" 2>/dev/null || echo "Going on without ${optional_packages[*]}"
}
