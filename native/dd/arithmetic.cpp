#include "dd/arithmetic.h"

#include <algorithm>
#include <functional>
#include <utility>

namespace unate {
namespace {

// One order for the operands of a commutative operation, the higher top variable first.
bool precedes(const DdNode* f, const DdNode* g) {
  return topOf(f) != topOf(g) ? topOf(f) < topOf(g) : std::less<>()(f, g);
}

// The terms of f that the monomial divides, divided by it.
Zdd quotient(Manager& manager, DdNode* f, DdNode* monomial) {
  if (manager.isOne(monomial)) return manager.hold(f);
  if (topOf(f) > topOf(monomial)) return manager.constant(false);
  if (topOf(f) == topOf(monomial)) return quotient(manager, highOf(f), highOf(monomial));
  return manager.memoised(Manager::operation(Manager::Tag::Quotient), f, monomial, [&] {
    const Zdd high = quotient(manager, highOf(f), monomial);
    return manager.node(topOf(f), high, quotient(manager, lowOf(f), monomial));
  });
}

}  // namespace

Zdd add(Manager& manager, DdNode* f, DdNode* g) {
  if (manager.isZero(f)) return manager.hold(g);
  if (manager.isZero(g)) return manager.hold(f);
  if (f == g) return manager.constant(false);
  if (precedes(g, f)) std::swap(f, g);
  const auto compute = [&] {
    if (topOf(f) != topOf(g)) return manager.node(topOf(f), highOf(f), add(manager, lowOf(f), g));
    const Zdd high = add(manager, highOf(f), highOf(g));
    return manager.node(topOf(f), high, add(manager, lowOf(f), lowOf(g)));
  };
  // Nodes with one parent each will not meet again, and would only crowd the cache.
  if (f->ref == 1 && g->ref == 1) {
    manager.countWork();
    return compute();
  }
  return manager.memoised(Manager::operation(Manager::Tag::Sum), f, g, compute);
}

Zdd multiply(Manager& manager, DdNode* f, DdNode* g) {
  if (manager.isZero(f) || manager.isOne(g) || f == g) return manager.hold(f);
  if (manager.isZero(g) || manager.isOne(f)) return manager.hold(g);
  if (precedes(g, f)) std::swap(f, g);
  return manager.memoised(Manager::operation(Manager::Tag::Product), f, g, [&] {
    if (topOf(f) != topOf(g)) {
      const Zdd high = multiply(manager, highOf(f), g);
      return manager.node(topOf(f), high, multiply(manager, lowOf(f), g));
    }
    // With the top variable at 0 and at 1; their sum is its coefficient.
    const Zdd atZero = multiply(manager, lowOf(f), lowOf(g));
    const Zdd fAtOne = add(manager, highOf(f), lowOf(f));
    const Zdd atOne = multiply(manager, fAtOne, add(manager, highOf(g), lowOf(g)));
    return manager.node(topOf(f), add(manager, atOne, atZero), atZero);
  });
}

Zdd addAll(Manager& manager, std::vector<Zdd>& summands) {
  std::sort(summands.begin(), summands.end(),
            [](const Zdd& f, const Zdd& g) { return precedes(g, f); });
  // Multiples of a variable, the lowest first, each go on top of the sum so far.
  Zdd chain = manager.constant(false);
  const Zdd zero = manager.constant(false);
  const auto isMultipleOf = [&](DdNode* f, uint32_t variable) {
    return topOf(f) == variable && lowOf(f) == zero;
  };
  size_t count = 0;
  for (size_t i = 0; i < summands.size(); i++) {
    DdNode* f = summands[i];
    if (i + 1 < summands.size() && f == summands[i + 1].get()) {
      i++;
    } else if (!isConstant(f) && manager.isZero(lowOf(f))) {
      Zdd cofactor = manager.hold(highOf(f));
      for (; i + 1 < summands.size() && isMultipleOf(summands[i + 1], topOf(f)); i++)
        cofactor = add(manager, cofactor, highOf(summands[i + 1]));
      chain = topOf(f) < topOf(chain) ? manager.node(topOf(f), cofactor, chain)
                                      : add(manager, manager.node(topOf(f), cofactor, zero), chain);
    } else {
      summands[count++] = manager.hold(f);
    }
  }
  // The rest in a balanced tree, so that no partial sum is walked many times.
  for (; count > 1; count = (count + 1) / 2) {
    for (size_t i = 0; i < count; i += 2) {
      summands[i / 2] = i + 1 < count ? add(manager, summands[i], summands[i + 1]) : summands[i];
    }
  }
  Zdd sum = count ? add(manager, summands[0], chain) : chain;
  summands.clear();
  return sum;
}

Zdd leadingMonomial(Manager& manager, DdNode* f) {
  if (isConstant(f)) return manager.hold(f);
  return manager.node(topOf(f), leadingMonomial(manager, highOf(f)), manager.constant(false));
}

// One step cancels every term that a leading monomial divides. The quotient shares no variable
// with that monomial, so the terms that replace them are smaller and the loop ends.
Zdd remainder(Manager& manager, DdNode* f, const std::vector<Zdd>& divisors,
              const DivisionStep& onStep) {
  std::vector<std::pair<Zdd, size_t>> byLead;
  for (size_t at = 0; at < divisors.size(); at++) {
    if (!manager.isZero(divisors[at]))
      byLead.emplace_back(leadingMonomial(manager, divisors[at]), at);
  }
  // In this order one pass reduces by a circuit's gates completely.
  std::stable_sort(byLead.begin(), byLead.end(),
                   [](const auto& a, const auto& b) { return topOf(a.first) < topOf(b.first); });
  Zdd rest = manager.hold(f);
  for (bool changed = true; changed;) {
    changed = false;
    for (const auto& [lead, divisor] : byLead) {
      manager.countWork();
      const Zdd factor = quotient(manager, rest, lead);
      if (manager.isZero(factor)) continue;
      rest = add(manager, rest, multiply(manager, factor, divisors[divisor]));
      if (onStep) onStep(divisor, factor);
      changed = true;
    }
  }
  return rest;
}

}  // namespace unate
