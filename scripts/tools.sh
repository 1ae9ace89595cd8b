# shellcheck shell=bash
# Finds or installs what the launcher and the tests need. Source it.

say() { printf 'iwf: %s\n' "$*" >&2; }
fail() { say "$@"; exit 1; }

# Installs those of these Debian packages that are missing, saying so first.
need_packages() {
  local package missing=() as_root=()
  if ! command -v dpkg-query >/dev/null; then
    say "this is not Debian or Ubuntu. If a step fails, install the equivalents of: $*"
    return
  fi
  for package in "$@"; do
    if [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) != installed* ]]; then
      missing+=("$package")
    fi
  done
  ((${#missing[@]})) || return 0
  say "installing ${missing[*]}"
  if ((EUID != 0)); then
    command -v sudo >/dev/null || fail "ask an administrator to run: apt-get install ${missing[*]}"
    as_root=(sudo)
  fi
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120)
  "${apt[@]}" update >&2 || say "could not refresh the package lists; trying those at hand"
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >/dev/null ||
    fail "could not install ${missing[*]}"
}

need_codecs() { need_packages libvo-amrwbenc0 libopencore-amrwb0; }

# Sets JAVA_HOME from javac: installing Maven can make a bare runtime the default java.
need_jdk() {
  if [[ -z ${JAVA_HOME:-} ]]; then
    command -v javac >/dev/null || fail "needs a JDK, 17 or later: apt-get install openjdk-17-jdk-headless"
    JAVA_HOME=$(dirname "$(dirname "$(readlink -f "$(command -v javac)")")")
  fi
  [[ -x $JAVA_HOME/bin/java ]] || fail "JAVA_HOME is $JAVA_HOME, which has no bin/java"
  local version
  version=$(sed -n 's/^JAVA_VERSION="\([0-9]*\).*/\1/p' "$JAVA_HOME/release" 2>/dev/null) || true
  ((${version:-17} >= 17)) || fail "needs a JDK, 17 or later, but $JAVA_HOME is older"
  export JAVA_HOME
}

need_maven() { command -v mvn >/dev/null || need_packages maven; }

need_node() {
  { command -v node && command -v npm; } >/dev/null || need_packages nodejs npm
  (($(node -p 'parseInt(process.versions.node)') >= 18)) || fail "needs Node.js 18 or later"
}
