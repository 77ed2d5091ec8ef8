#!/usr/bin/env bash
# Runs the unit tests of the native code, and the tests that reach it from Node, on a build with
# assertions and sanitizers: `address`, with undefined behaviour too, or `thread`. Further arguments
# replace the choice of Node's tests.
set -euo pipefail
cd "$(dirname "$0")/.."
kind=${1:-address}
case $kind in
  address) flags=address,undefined runtime=libasan.so ;;
  thread) flags=thread runtime=libtsan.so ;;
  *) echo "usage: $0 [address|thread] [tests]" >&2 && exit 2 ;;
esac
tests=("${@:2}")
# The tests of blocks, of Z3 and of random integer designs would run into their time limits.
((${#tests[@]})) || tests=(test/{algebra,check}/ test/addon/{embedding,limits} test/clocked/{clocked,all-cycles-random}
  test/engines/{agreement,integers-rtl,rewrite,rows,sat,trees,words}
  test/commands/{core,reach,reduce,repair,verify})

# node-gyp-build then looks in this folder, and never finds the plain build.
export UNATE_PREBUILD=$PWD/build/$kind
npx cmake-js compile --log-level warn --out "$UNATE_PREBUILD/build" --parallel "$(nproc)" --CDUNATE_SANITIZE=$flags

export UBSAN_OPTIONS=print_stacktrace=1
"$UNATE_PREBUILD/build/unit_tests"

# Node itself is not instrumented, so its leaks and its own threads cannot be judged.
export ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1
export TSAN_OPTIONS=halt_on_error=1:ignore_noninstrumented_modules=1:report_thread_leaks=0:die_after_fork=0
export UNATE_TEST_SEEDS=${UNATE_TEST_SEEDS:-24}
LD_PRELOAD="$(c++ -print-file-name=$runtime) $(c++ -print-file-name=libstdc++.so)" \
  node node_modules/vitest/vitest.mjs run "${tests[@]}"
