#!/usr/bin/env bash
# Checks that each Linux prebuild needs no C++ runtime, and no more than glibc 2.28 has.
set -euo pipefail
cd "$(dirname "$0")/.."
for addon in prebuilds/linux-*/unate.node; do
  libraries=$(readelf -W --dynamic "$addon" | sed -n 's/.*(NEEDED).*\[\(.*\)\]/\1/p')
  symbols=$(readelf -W --dyn-syms "$addon" | awk '$5 == "GLOBAL" && $7 == "UND" { print $8 }')
  faults=$(
    grep -Ev '^(libc\.so\.6|libm\.so\.6|libpthread\.so\.0|ld-linux-.*)$' <<<"$libraries" || true
    grep -Ev '^(napi|node_api)_|@GLIBC_2\.([0-9]|1[0-9]|2[0-8])(\.[0-9]+)?$' <<<"$symbols" |
      grep -Fvxf cmake/unversioned.txt || true
  )
  if [[ -n $faults ]]; then
    printf '%s needs what an older system may lack:\n%s\n' "$addon" "$faults" >&2 && exit 1
  fi
  echo "$addon needs only glibc 2.28."
done
