// The GF(2) span of some signals' samples, by Gaussian elimination.
#pragma once

#include <optional>
#include <vector>

#include "util/values.h"

namespace unate::trees {

using Samples = Values<32>;

class Span {
 public:
  // Of the signals, in the order in which they were added.
  using Subset = Values<22>;
  // Well below the number of samples, so that a relation is seldom an accident.
  static constexpr size_t kCapacity = Subset::kCount;

  // Returns the earlier signals whose parity it is, if there are such.
  std::optional<Subset> add(const Samples& signal);
  std::optional<Subset> express(const Samples& signal) const;
  // Sets of samples on which all of the span has even parity. Each turns away half of the rest.
  std::vector<Samples> parityChecks(size_t count) const;

  size_t size() const { return size_; }

 private:
  struct Row {
    Samples samples;
    Subset subset;
  };

  Row reduced(const Samples& signal) const;

  // Invariant: a row is 0 at the pivots of the rows before it.
  std::vector<Row> rows_;
  std::vector<uint32_t> pivots_;
  size_t size_ = 0;
};

inline bool hasOddOverlap(const Samples& x, const Samples& y) {
  uint64_t overlap = 0;
  for (size_t at = 0; at < x.words.size(); at++) overlap ^= x.words[at] & y.words[at];
  return __builtin_parityll(overlap);
}

}  // namespace unate::trees
