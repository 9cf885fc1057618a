#!/bin/sh
# Installs those of the named Debian packages that are missing.
set -eu
missing=
for package in "$@"; do
  dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing="$missing $package"
done
if [ -n "$missing" ]; then
  apt="env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=600"
  [ "$(id -u)" -eq 0 ] || apt="sudo $apt"
  install="$apt install -y --no-install-recommends $missing"
  $install >&2 || { $apt update >&2 && $install >&2; }
fi
