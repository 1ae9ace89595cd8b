# shellcheck shell=bash
# Finds or installs what the launcher and the tests need. Source it.

# shellcheck source=scripts/java.sh
source "$(dirname "${BASH_SOURCE[0]}")/java.sh"

# Installs those of these Debian packages that are missing, saying so first.
need_packages() {
  local package missing=()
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
  ((EUID == 0)) || command -v sudo >/dev/null ||
    fail "ask an administrator to run: apt-get install ${missing[*]}"
  refresh_package_lists
  apt_as_root install -y --no-install-recommends "${missing[@]}" >/dev/null ||
    fail "could not install ${missing[*]}"
}

apt_as_root() {
  local as_root=()
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120 "$@"
}

refresh_package_lists() {
  apt_as_root update >&2 || say "could not refresh the package lists; trying those at hand"
}

# Unpacked, not installed: the package would start a SIP server on every interface, at each boot too.
need_kamailio() {
  export IWF_KAMAILIO=${IWF_KAMAILIO:-$HOME/.cache/iwf/kamailio}
  "$IWF_KAMAILIO/usr/sbin/kamailio" -v >/dev/null 2>&1 && return
  command -v apt-get >/dev/null || fail "install Kamailio with TLS, and set IWF_KAMAILIO=/"
  say "unpacking Kamailio into $IWF_KAMAILIO"
  local debs
  debs=$(mktemp -d)
  refresh_package_lists
  (cd "$debs" && apt-get -qq download kamailio kamailio-tls-modules) ||
    fail "could not download Kamailio"
  apt_as_root satisfy -y --no-install-recommends "$(dpkg-deb -f "$debs"/kamailio_*.deb Depends)" >/dev/null ||
    fail "could not install Kamailio's libraries"
  mkdir -p "$IWF_KAMAILIO"
  dpkg-deb -x "$debs"/kamailio-tls-modules_*.deb "$IWF_KAMAILIO"
  dpkg-deb -x "$debs"/kamailio_*.deb "$IWF_KAMAILIO"
  rm -r "$debs"
}

# Unpacked as well: svxreflector would listen on every interface.
need_svxlink() {
  export IWF_SVXLINK=${IWF_SVXLINK:-$HOME/.cache/iwf/svxlink}
  "$IWF_SVXLINK/usr/bin/svxlink" --help >/dev/null 2>&1 && return
  command -v apt-get >/dev/null || fail "install svxlink and svxreflector, and set IWF_SVXLINK=/"
  say "unpacking SvxLink into $IWF_SVXLINK"
  local debs libraries
  debs=$(mktemp -d)
  refresh_package_lists
  (cd "$debs" && apt-get -qq download svxlink-server svxreflector) || fail "could not download SvxLink"
  # Only libraries: another of its dependencies is a service.
  libraries=$(dpkg-deb -f "$debs"/svxlink-server_*.deb Depends | grep -o 'lib[^,]*' | paste -sd,)
  apt_as_root satisfy -y --no-install-recommends "$libraries" >/dev/null ||
    fail "could not install SvxLink's libraries"
  mkdir -p "$IWF_SVXLINK"
  dpkg-deb -x "$debs"/svxreflector_*.deb "$IWF_SVXLINK"
  dpkg-deb -x "$debs"/svxlink-server_*.deb "$IWF_SVXLINK"
  rm -r "$debs"
}

# Unpacked for the same reason: its package would start Prometheus.
need_promtool() {
  local home=$HOME/.cache/iwf/promtool debs
  export IWF_PROMTOOL=${IWF_PROMTOOL:-$home/usr/bin/promtool}
  "$IWF_PROMTOOL" --version >/dev/null 2>&1 && return
  command -v apt-get >/dev/null || fail "install promtool, and set IWF_PROMTOOL to its path"
  say "unpacking promtool into $home"
  debs=$(mktemp -d)
  refresh_package_lists
  # Some releases give it a package of its own.
  (cd "$debs" && { apt-get -qq download promtool 2>/dev/null || apt-get -qq download prometheus; }) ||
    fail "could not download promtool"
  mkdir -p "$home"
  dpkg-deb --fsys-tarfile "$debs"/*.deb | tar -x -C "$home" ./usr/bin/promtool
  rm -r "$debs"
}

# Unpacked as well, with the libavcodec that has an AMR-WB encoder, which would replace the system's.
need_rtpengine() {
  export IWF_RTPENGINE=${IWF_RTPENGINE:-$HOME/.cache/iwf/rtpengine}
  "$IWF_RTPENGINE/usr/bin/rtpengine" --version >/dev/null 2>&1 && return
  command -v apt-get >/dev/null || fail "install rtpengine with AMR-WB, and set IWF_RTPENGINE=/"
  say "unpacking rtpengine into $IWF_RTPENGINE"
  local debs deb codecs libraries
  debs=$(mktemp -d)
  refresh_package_lists
  codecs=$(apt-cache depends libavcodec-extra | grep -om1 'libavcodec-extra[0-9]\+')
  (cd "$debs" && apt-get -qq download rtpengine-daemon "$codecs") || fail "could not download rtpengine"
  libraries=$(for deb in "$debs"/*.deb; do dpkg-deb -f "$deb" Depends; done | grep -o '\<lib[^,]*' | paste -sd,)
  apt_as_root satisfy -y --no-install-recommends "$libraries" >/dev/null ||
    fail "could not install rtpengine's libraries"
  mkdir -p "$IWF_RTPENGINE"
  for deb in "$debs"/*.deb; do dpkg-deb -x "$deb" "$IWF_RTPENGINE"; done
  rm -r "$debs"
}

need_codecs() { need_packages libvo-amrwbenc0 libopencore-amrwb0; }

# Sets JAVA_HOME from javac: installing Maven can make a bare runtime the default java.
need_jdk() { need_java javac; }

need_maven() { command -v mvn >/dev/null || need_packages maven; }

need_node() {
  { command -v node && command -v npm; } >/dev/null || need_packages nodejs npm
  (($(node -p 'parseInt(process.versions.node)') >= 18)) || fail "needs Node.js 18 or later"
}
