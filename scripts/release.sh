#!/usr/bin/env bash
# Packs a tarball with the Linux prebuilds for x86-64 and arm64.
set -euo pipefail
cd "$(dirname "$0")/.."
rm -rf prebuilds
npm run build

tools=aarch64-linux-gnu
npx cmake-js compile --log-level warn --out build/arm64 --parallel "$(nproc)" \
  --cc $tools-gcc --cxx $tools-g++ --CDCMAKE_SYSTEM_NAME=Linux --CDCMAKE_SYSTEM_PROCESSOR=aarch64
mkdir prebuilds/linux-arm64
cp build/arm64/notices/* prebuilds/linux-arm64
$tools-strip -o prebuilds/linux-arm64/unate.node build/arm64/Release/unate.node

bash scripts/check-prebuild.sh
npm pack
