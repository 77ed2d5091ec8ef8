// What the design's nets say about the adders of one column.
//
// Over GF(2), each sum in a column is linear in the column's bits, and each carry is quadratic. So
// each sum of the next column is a quadratic form in them too, plus that column's other bits. Such
// nets show an adder even where its own sum and carry are gone: they all treat its inputs alike.
#pragma once

#include <vector>

#include "engines/trees/columns.h"

namespace unate::trees {

class Evidence {
 public:
  Evidence(const std::vector<Bit>& column, const std::vector<Bit>& next, const Nets& nets,
           Budget& budget);

  struct Candidate {
    Group group;
    // The weight of the nets that it would leave unexplained, less that of the nets inside it.
    int cost;
    // Whether it is a half adder that no net tells from the first half of a full adder.
    bool isLone = false;
    bool isInCounter = false;
    // Whether the nets would as well allow another bit in place of one of its own.
    bool hasTwin = false;
  };
  std::vector<Candidate> candidates(Budget& budget) const;
  // Follows Columns::join.
  void join(const Group& group);
  // Whether a new one would look at products that this one could not.
  bool isStale() const { return isPartial_ && hasJoined_; }

 private:
  // A set of the nets.
  using Forms = Values<8>;
  // The nets that have some term.
  struct Term {
    Forms forms;
    // False if the samples let other terms stand in for it.
    bool isKnown = true;
    // Of a product: whether it was in the span, so that a net with it could be found.
    bool isTried = false;
  };
  struct Element {
    // Its product with each element, and as a term of its own in linear nets and in the others.
    std::vector<Term> products;
    Term linear, alone;
    // Those with a term that it is in, and those with the carry of an adder beneath it.
    Forms touching, beneath;
    bool isOne = false;
  };

  void chooseProducts(const Span& linear, size_t room, const Nets& nets, Budget& budget);
  bool isTried(const Group& group) const;
  void classify();
  Forms contradicting(const Group& group) const;
  Forms inside(const Group& group) const;
  int weightOf(const Forms& forms) const;
  bool isCounter(const Group& group) const;
  std::vector<Group> counters() const;
  bool isSeparate(uint32_t x, uint32_t y) const;

  std::vector<Element> elements_;
  // Those that no adder has contradicted or absorbed, and those that are sums.
  Forms alive_, linear_;
  // Those with a bit of the next column, those with one that is no carry from this column, and
  // those with such a bit or a whole carry.
  Forms hasNext_, foreign_, telling_;
  bool isPartial_ = false, hasJoined_ = false;
};

}  // namespace unate::trees
