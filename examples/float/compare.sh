#!/bin/sh
# Proves two floating-point multipliers equal that differ in their significand multipliers.
set -eu
top=$(dirname "$0")/multiply.v
core() { ${UNATE:-npx unate} generate "$@" --width 24 --format verilog | sed 's/^module [a-z0-9]*/module significands/'; }
core array >array.v
core dadda --booth 4 --adder kogge-stone >booth.v
${UNATE:-npx unate} equiv "$top" array.v --against "$top" booth.v
