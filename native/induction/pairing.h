// Finds partners for the flip-flops that have no initial value and no partner by name. Partners
// start equal, so this decides what is claimed, and the caller must tell the user of each tie.
#pragma once

#include "induction/product.h"

namespace unate::induction {

// By flip-flop: whether its start makes no difference to any goal, as after a reset that sets it.
std::vector<uint8_t> overwrittenStarts(const Product& product, Control& control);

// Ties the starts of loose flip-flops, which are then no longer loose. Each gets the start of one
// in the other design. Failing that, it gets a constant or the start of a twin in its own design,
// but only if the design comes to that by itself.
void pairStarts(Product& product, Control& control);

// While a reset lasts, a re-encoded controller is in no legal state, and may load other garbage
// into the registers that have no reset. So partners that both still depend on the start when the
// reset ends are taken as equal again then, if some run has them so.
void pairAfterReset(Product& product, Control& control);

}  // namespace unate::induction
