// Multiplies out an identity's products. A variable is a node.
#pragma once

#include "integer/identity.h"
#include "integer/polynomial.h"

namespace unate {

void addExpansion(const Identity& identity, Polynomial& sum, const Control& control);

}  // namespace unate
