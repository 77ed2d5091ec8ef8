// Finds partners for the flip-flops that have no initial value and no partner by name. Partners
// start equal, so this decides what is claimed, and the caller must tell the user of each tie.
#pragma once

#include "induction/product.h"

namespace unate::induction {

// Ties the starts of loose flip-flops, which are then no longer loose. Each gets the start of one
// in the other design. Failing that, it gets a constant or the start of a twin in its own design,
// but only if the design comes to that by itself.
// Returns, by flip-flop, whether its start is of no account, as after a reset that sets it.
std::vector<uint8_t> pairLatches(Product& product, Control& control);

}  // namespace unate::induction
