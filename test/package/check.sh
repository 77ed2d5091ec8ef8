#!/usr/bin/env bash
# Installs the package as users do, outside the checkout, and runs it there.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The two builds below can then reuse that of the checkout.
if command -v ccache >/dev/null; then
  export CMAKE_C_COMPILER_LAUNCHER=ccache CMAKE_CXX_COMPILER_LAUNCHER=ccache CCACHE_NOHASHDIR=1
fi

start_project() {
  mkdir "$work/$1"
  cd "$work/$1"
  echo '{ "private": true }' >package.json
  cp "$root"/test/package/{use.*,engines.mjs} .
}

use_package() {
  node_modules/.bin/unate verify node_modules/unate/examples/gf16.v --spec 'z = a*b' --field 4,1,0
  node "$root/node_modules/typescript/bin/tsc" --strict --module nodenext --target es2022 \
    --typeRoots "$root/node_modules/@types" --types node use.mts use.cts
  node use.mjs
  node use.cjs
  node engines.mjs
}

echo '== the tarball, with no compiler on the PATH'
cd "$root"
npm pack --silent --pack-destination "$work" >/dev/null
bash scripts/check-prebuild.sh
mkdir "$work/bin"
for tool in node npm sh env; do ln -s "$(command -v "$tool")" "$work/bin/$tool"; done
start_project from-tarball
PATH="$work/bin" npm install --no-audit --no-fund "$work"/unate-*.tgz
test ! -e node_modules/unate/build
use_package

echo '== the same on Node 24'
npm install --no-audit --no-fund --prefix "$work/node24" "node-linux-$(node -p process.arch)@24"
PATH="$(echo "$work"/node24/node_modules/node-linux-*/bin):$PATH" use_package

echo '== the tarball where no prebuild loads, with no network'
rm -r node_modules/unate/prebuilds
offline=()
if unshare --net true 2>/dev/null; then offline=(unshare --net); fi
CCACHE_BASEDIR=$PWD "${offline[@]}" npm rebuild unate
test -e node_modules/unate/build/Release/unate.node
use_package

echo '== a git URL, which fetches the sources of CUDD and CaDiCaL'
git init --quiet "$work/repository"
cd "$root"
git ls-files --cached --others --exclude-standard -z |
  tar --null --ignore-failed-read -T - -cf - | tar -C "$work/repository" -xf -
git -C "$work/repository" add --all
git -C "$work/repository" -c user.name=test -c user.email=test@example.invalid commit --quiet -m test
start_project from-git
CCACHE_BASEDIR=$(npm config get cache) npm install --no-audit --no-fund "git+file://$work/repository"
use_package

echo 'The package installs and runs.'
