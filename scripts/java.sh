# shellcheck shell=bash
# What the launcher needs both in a checkout and in a package. Source it.

say() { printf 'iwf: %s\n' "$*" >&2; }
fail() { say "$@"; exit 1; }

# Sets JAVA_HOME, if it is not set, from this program: java or javac.
need_java() {
  local what='Java' package=openjdk-17-jre-headless version
  [[ $1 == java ]] || what='a JDK' package=openjdk-17-jdk-headless
  if [[ -z ${JAVA_HOME:-} ]]; then
    command -v "$1" >/dev/null || fail "needs $what, 17 or later: apt-get install $package"
    JAVA_HOME=$(dirname "$(dirname "$(readlink -f "$(command -v "$1")")")")
  fi
  [[ -x $JAVA_HOME/bin/java ]] || fail "JAVA_HOME is $JAVA_HOME, which has no bin/java"
  version=$(sed -n 's/^JAVA_VERSION="\([0-9]*\).*/\1/p' "$JAVA_HOME/release" 2>/dev/null) || true
  ((${version:-17} >= 17)) || fail "needs $what, 17 or later, but $JAVA_HOME is older: set JAVA_HOME"
  export JAVA_HOME
}
