#include "engines/trees/span.h"

#include <algorithm>
#include <cassert>
#include <random>

namespace unate::trees {

Span::Row Span::reduced(const Samples& signal) const {
  Row result{signal, {}};
  for (size_t at = 0; at < rows_.size(); at++) {
    if (!result.samples.at(pivots_[at])) continue;
    result.samples ^= rows_[at].samples;
    result.subset ^= rows_[at].subset;
  }
  return result;
}

std::optional<Span::Subset> Span::add(const Samples& signal) {
  assert(size_ < kCapacity);
  Row row = reduced(signal);
  const size_t index = size_++;
  const auto& words = row.samples.words;
  const auto word = std::ranges::find_if(words, [](uint64_t own) { return own != 0; });
  if (word == words.end()) return row.subset;
  row.subset.flip(index);
  pivots_.push_back(static_cast<uint32_t>(64 * (word - words.begin()) + std::countr_zero(*word)));
  rows_.push_back(row);
  return std::nullopt;
}

std::optional<Span::Subset> Span::express(const Samples& signal) const {
  const Row row = reduced(signal);
  return row.samples.isZero() ? std::optional(row.subset) : std::nullopt;
}

std::vector<Samples> Span::parityChecks(size_t count) const {
  std::mt19937_64 random(1);
  std::vector<Samples> checks(count);
  for (Samples& check : checks) {
    std::ranges::generate(check.words, std::ref(random));
    for (size_t at = rows_.size(); at-- > 0;) {
      if (hasOddOverlap(check, rows_[at].samples)) check.flip(pivots_[at]);
    }
  }
  return checks;
}

}  // namespace unate::trees
