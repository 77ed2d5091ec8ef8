// Replaces look-ahead, prefix, skip and select adders by ripple-carry ones. Algebra drowns in
// their carry logic, while a decision diagram of it is small.
#pragma once

#include <functional>
#include <vector>

#include "adders/replacement.h"

namespace unate {

// Called before the nodes are redefined, with the diagrams that show it to be right.
using OnReplace = std::function<void(const Region&, const std::vector<Replacement>&)>;

// Also gives the words' free bits to the adders that make the rest of them. The network must be
// tidy under the gates. Returns whether it may have changed, and so needs tidying again.
bool rippleAdders(Network& network, const std::vector<uint32_t>& gates,
                  const std::vector<Cell>& cells, std::vector<SumWord>& words,
                  const OnReplace& onReplace, Control& control);

}  // namespace unate
