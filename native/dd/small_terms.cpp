#include "dd/small_terms.h"

#include <algorithm>
#include <functional>
#include <utility>

namespace unate {

// From the last term in lexicographic order to the first, each goes on top of the others.
Diagram diagramOf(std::vector<SmallTerm> terms, Manager& manager) {
  const auto rank = [](SmallTerm term) {
    return std::pair(term.first, term.degree() == 2 ? term.second : SmallTerm::kNone);
  };
  std::ranges::sort(terms, std::greater(), rank);
  const Zdd one = manager.constant(true);
  Zdd sum = manager.constant(false);
  for (size_t at = 0; at < terms.size();) {
    const uint32_t first = terms[at].first;
    Zdd cofactor = manager.constant(false);
    for (; at < terms.size() && terms[at].first == first; at++)
      cofactor = terms[at].degree() < 2 ? one : manager.node(terms[at].second, one, cofactor);
    sum = first == SmallTerm::kNone ? one : manager.node(first, cofactor, sum);
  }
  return exportDiagram(manager, sum, manager.control());
}

}  // namespace unate
