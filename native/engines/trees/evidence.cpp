#include "engines/trees/evidence.h"

#include <algorithm>
#include <functional>
#include <set>

namespace unate::trees {
namespace {

constexpr size_t kMaxGateTerms = 6;
constexpr int kTellingWeight = 16, kLinearWeight = 4;

bool has(const Group& group, uint32_t place) { return std::ranges::count(group, place) > 0; }

}  // namespace

Evidence::Evidence(const std::vector<Bit>& column, const std::vector<Bit>& next, const Nets& nets,
                   Budget& budget)
    : elements_(column.size()) {
  const auto size = static_cast<uint32_t>(column.size());
  for (uint32_t x = 0; x < size; x++) {
    elements_[x].products.resize(size);
    elements_[x].isOne = column[x].wire == kTrue;
  }
  // By signal of the span. Two equal factors are a bit alone. A bit of the next column has `size`,
  // and then its owner's place or `size` again.
  std::vector<std::pair<uint32_t, uint32_t>> factors;
  Span span;
  const auto add = [&](const Samples& signal, uint32_t x, uint32_t y) {
    factors.emplace_back(x, y);
    std::optional<Span::Subset> relation = span.add(signal);
    if (!relation) return;
    relation->flip(factors.size() - 1);
    relation->forEach([&](size_t at) {
      const auto [i, j] = factors[at];
      if (i == size) return;
      if (i != j) elements_[i].products[j].isKnown = elements_[j].products[i].isKnown = false;
      if (i == j) elements_[i].alone.isKnown = false;
      if (i == j && x == y && x < size) elements_[i].linear.isKnown = false;
    });
  };
  add(Samples::all(true), size, size);
  for (uint32_t x = 0; x < size; x++) add(column[x].samples, x, x);
  chooseProducts(span, Span::kCapacity - span.size() - next.size(), nets, budget);
  for (const Bit& bit : next) {
    const auto owner = std::ranges::find(column, bit.owner, &Bit::wire) - column.begin();
    add(bit.samples, size, static_cast<uint32_t>(owner));
  }
  for (uint32_t x = 0; x < size; x++) {
    for (uint32_t y = 0; y < x; y++) {
      if (elements_[x].products[y].isTried && !elements_[x].isOne && !elements_[y].isOne)
        add(column[x].samples & column[y].samples, x, y);
    }
  }

  // Partial products share their factors, so one may imply another, and then their AND is a parity.
  const auto isGate = [&](const Span::Subset& subset) {
    Samples own, other;
    subset.forEach([&](size_t at) {
      const auto [x, y] = factors[at];
      if (x < size)
        own ^= column[x].samples & column[y].samples;
      else if (at > 0)
        other ^= next[at - 1 - size].samples;
    });
    return (own & other).isZero() || (own & ~other).isZero() || (other & ~own).isZero() ||
           (~(own | other)).isZero();
  };
  size_t form = 0;
  for (const Span::Subset& subset : nets.within(span, budget)) {
    size_t bits = 0, products = 0, others = 0;
    subset.forEach([&](size_t at) {
      const auto [x, y] = factors[at];
      (x == size ? others : x == y ? bits : products) += at > 0;
    });
    if ((products == 0 && bits + (others > 0) < 2) || form == Forms::kCount) continue;
    if (others > 0 && products + bits <= kMaxGateTerms && isGate(subset)) continue;
    const bool isLinear = products + others == 0;
    alive_.flip(form);
    if (others > 0) hasNext_.flip(form);
    if (isLinear) linear_.flip(form);
    subset.forEach([&](size_t at) {
      const auto [x, y] = factors[at];
      if (x == size) {
        Forms& forms = y < size ? elements_[y].beneath : foreign_;
        if (at > 0 && !forms.at(form)) forms.flip(form);
        return;
      }
      if (x == y) return (isLinear ? elements_[x].linear : elements_[x].alone).forms.flip(form);
      elements_[x].products[y].forms.flip(form);
      elements_[y].products[x].forms.flip(form);
    });
    form++;
  }
  // A bit alone in a carry is its product with the column's constant.
  for (uint32_t one = 0; one < size; one++) {
    if (!elements_[one].isOne) continue;
    for (uint32_t x = 0; x < size; x++) {
      if (x != one)
        elements_[x].products[one] = elements_[one].products[x] = {
            elements_[x].alone.forms, elements_[x].alone.isKnown, true};
      elements_[x].alone = {{}, false};
    }
  }
  classify();
}

// In a tall column, only those of bits that are in one of the smallest sums, which come first.
void Evidence::chooseProducts(const Span& linear, size_t room, const Nets& nets, Budget& budget) {
  constexpr size_t kPartialRoom = 700;
  const size_t size = elements_.size();
  isPartial_ = size * (size - 1) / 2 > room;
  for (Element& element : elements_) {
    for (Term& product : element.products) product.isTried = !isPartial_;
  }
  if (!isPartial_) return;
  room = std::min(room, kPartialRoom);
  std::vector<Span::Subset> sums = nets.within(linear, budget);
  std::ranges::stable_sort(sums, {}, &Span::Subset::count);
  for (const Span::Subset& sum : sums) {
    std::vector<std::pair<size_t, size_t>> pairs;
    // The span's first signal is the constant.
    sum.forEach([&](size_t x) {
      sum.forEach([&](size_t y) {
        if (y > 0 && y < x && !elements_[x - 1].products[y - 1].isTried)
          pairs.emplace_back(x - 1, y - 1);
      });
    });
    if (pairs.size() > room) return;
    room -= pairs.size();
    for (const auto& [x, y] : pairs)
      elements_[x].products[y].isTried = elements_[y].products[x].isTried = true;
  }
}

bool Evidence::isTried(const Group& group) const {
  for (size_t j = 0; j < group.size(); j++) {
    for (size_t i = 0; i < j; i++) {
      if (!elements_[group[i]].products[group[j]].isTried) return false;
    }
  }
  return true;
}

void Evidence::classify() {
  Forms hasAlone, hasTriangle;
  for (uint32_t x = 0; x < elements_.size(); x++) {
    Element& element = elements_[x];
    hasAlone |= element.alone.forms;
    element.touching = element.linear.forms | element.alone.forms;
    for (uint32_t y = 0; y < elements_.size(); y++) {
      const Forms& product = element.products[y].forms;
      element.touching |= product;
      if (y > x || element.isOne || elements_[y].isOne || product.isZero()) continue;
      for (uint32_t z = 0; z < y; z++) {
        if (!elements_[z].isOne)
          hasTriangle |= product & element.products[z].forms & elements_[y].products[z].forms;
      }
    }
    if (element.isOne) element.touching = {};
  }
  telling_ = hasNext_ | (hasTriangle & ~hasAlone);
}

Evidence::Forms Evidence::contradicting(const Group& group) const {
  Forms forms;
  const auto compare = [&](const Term*& last, const Term& term) {
    if (term.isKnown && last) forms |= last->forms ^ term.forms;
    if (term.isKnown) last = &term;
  };
  const auto member = [&](size_t at) -> const Element& { return elements_[group[at]]; };
  const auto compareAll = [&](const auto& termOf) {
    const Term* last = nullptr;
    for (size_t at = 0; at < group.size(); at++) compare(last, termOf(member(at)));
  };
  compareAll(std::mem_fn(&Element::linear));
  compareAll(std::mem_fn(&Element::alone));
  for (uint32_t other = 0; other < elements_.size(); other++) {
    if (!has(group, other))
      compareAll([&](const Element& own) -> const Term& { return own.products[other]; });
  }
  const Term* last = nullptr;
  for (size_t j = 0; j < group.size(); j++) {
    for (size_t i = 0; i < j; i++) compare(last, member(i).products[group[j]]);
  }
  return forms & alive_;
}

Evidence::Forms Evidence::inside(const Group& group) const {
  Forms outside = hasNext_;
  for (uint32_t other = 0; other < elements_.size(); other++) {
    if (!has(group, other)) outside |= elements_[other].touching;
  }
  return alive_ & ~outside;
}

int Evidence::weightOf(const Forms& forms) const {
  if (forms.isZero()) return 0;
  return static_cast<int>(forms.count() + (kLinearWeight - 1) * (forms & linear_).count() +
                          (kTellingWeight - 1) * (forms & telling_).count());
}

// Whether some net has the carry of these two without that of any adder above them, or the reverse.
bool Evidence::isSeparate(uint32_t x, uint32_t y) const {
  const Term& own = elements_[x].products[y];
  if (!own.isKnown) return false;
  for (uint32_t other = 0; other < elements_.size(); other++) {
    if (other == x || other == y || !elements_[x].products[other].isTried) continue;
    const Term& above = elements_[elements_[x].products[other].isKnown ? x : y].products[other];
    if (above.isKnown && ((own.forms ^ above.forms) & telling_ & alive_).isZero()) return false;
  }
  return true;
}

// Whether the nets beyond these bits see only how many of them are 1, and see their carries.
bool Evidence::isCounter(const Group& group) const {
  Forms beyond = foreign_, carries;
  for (uint32_t x = 0; x < elements_.size(); x++) {
    if (!has(group, x)) beyond |= elements_[x].touching | elements_[x].beneath;
    if (has(group, x)) carries |= elements_[x].products[group[0]].forms;
  }
  beyond = beyond & alive_;
  return isTried(group) && !(carries & beyond).isZero() && (contradicting(group) & beyond).isZero();
}

// Those with an odd number of inputs, which need no half adder. Some net has just those inputs.
std::vector<Group> Evidence::counters() const {
  constexpr size_t kMaxInputs = 7;
  std::set<Group> groups;
  (alive_ & ~foreign_).forEach([&](size_t form) {
    Group group;
    for (uint32_t x = 0; x < elements_.size(); x++) {
      if (elements_[x].touching.at(form)) group.push_back(x);
    }
    if (group.size() % 2 == 1 && group.size() > 1 && group.size() <= kMaxInputs)
      groups.insert(std::move(group));
  });
  std::erase_if(groups, [&](const Group& group) { return !isCounter(group); });
  return {groups.begin(), groups.end()};
}

std::vector<Evidence::Candidate> Evidence::candidates(Budget& budget) const {
  constexpr size_t kPartners = 6;
  constexpr Work kWorkPerTriple = 12;
  budget.spend(kWorkPerTriple * elements_.size() * elements_.size() *
               std::min<size_t>(elements_.size(), 40));
  std::vector<Candidate> result;
  // A counter may be built of half adders, whose extra carries would be hard to place.
  const std::vector<Group> found = counters();
  const auto isInCounter = [&](const Group& group) {
    return std::ranges::any_of(found,
                               [&](const Group& own) { return std::ranges::includes(own, group); });
  };
  std::vector<std::vector<std::pair<int, uint32_t>>> partners(elements_.size());
  for (uint32_t y = 0; y < elements_.size(); y++) {
    for (uint32_t x = 0; x < y; x++) {
      if (!elements_[x].products[y].isTried) continue;
      const Forms inner = inside({x, y});
      const int cost = weightOf(contradicting({x, y}) & ~inner);
      partners[x].emplace_back(cost, y);
      partners[y].emplace_back(cost, x);
      if (cost < 2 * kTellingWeight && !isInCounter({x, y}))
        result.push_back({{x, y}, cost, !isSeparate(x, y)});
    }
  }
  std::vector<Group> triples;
  for (uint32_t x = 0; x < elements_.size(); x++) {
    std::ranges::sort(partners[x]);
    for (size_t j = 0; j < std::min(partners[x].size(), kPartners); j++) {
      for (size_t i = 0; i < j; i++) {
        triples.push_back({x, partners[x][i].second, partners[x][j].second});
        std::ranges::sort(triples.back());
      }
    }
  }
  std::ranges::sort(triples);
  triples.erase(std::unique(triples.begin(), triples.end()), triples.end());
  for (Group& group : triples) {
    if (!isTried(group)) continue;
    const Forms inner = inside(group);
    int cost = weightOf(contradicting(group) & ~inner) - weightOf(inner) / 2;
    const bool isCounted = isInCounter(group);
    if (isCounted && cost > 0) cost /= kTellingWeight;
    const auto isTwin = [&](auto partner) {
      return partner.first == 0 && !has(group, partner.second);
    };
    const auto hasTwin = [&](uint32_t x) { return std::ranges::any_of(partners[x], isTwin); };
    result.push_back({group, cost, false, isCounted, std::ranges::any_of(group, hasTwin)});
  }
  return result;
}

void Evidence::join(const Group& group) {
  const Forms inner = inside(group), lost = contradicting(group) & ~inner;
  alive_ = alive_ & ~(inner | lost);
  const auto merged = [&](const auto& termOf) {
    const auto known = std::ranges::find_if(group, [&](uint32_t x) { return termOf(x).isKnown; });
    return termOf(known == group.end() ? group[0] : *known);
  };
  Element sum{{},
              merged([&](uint32_t x) { return elements_[x].linear; }),
              merged([&](uint32_t x) { return elements_[x].alone; }),
              {},
              {},
              false};
  for (const uint32_t x : group) {
    sum.beneath |= elements_[x].beneath;
    for (const uint32_t y : group) sum.beneath |= elements_[x].products[y].forms;
  }
  hasNext_ |= sum.beneath;
  for (uint32_t other = 0; other < elements_.size(); other++) {
    if (has(group, other)) continue;
    std::vector<Term>& products = elements_[other].products;
    sum.products.push_back(merged([&](uint32_t x) { return products[x]; }));
    sum.products.back().isTried =
        std::ranges::all_of(group, [&](uint32_t x) { return products[x].isTried; });
    for (size_t at = group.size(); at-- > 0;) products.erase(products.begin() + group[at]);
    products.push_back(sum.products.back());
  }
  sum.products.emplace_back();
  for (size_t at = group.size(); at-- > 0;) elements_.erase(elements_.begin() + group[at]);
  elements_.push_back(std::move(sum));
  hasJoined_ = true;
  classify();
}

}  // namespace unate::trees
