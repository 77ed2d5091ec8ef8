// A signal's values on a fixed number of assignments, one in each bit.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "util/bits.h"

namespace unate {

template <size_t Words>
struct Values {
  static constexpr size_t kCount = 64 * Words;
  std::array<uint64_t, Words> words{};

  static Values all(bool value) { return Values().invertedIf(value); }

  template <class Operation>
  Values combined(const Values& other, Operation operation) const {
    Values result;
    for (size_t at = 0; at < Words; at++) result.words[at] = operation(words[at], other.words[at]);
    return result;
  }
  Values operator&(const Values& other) const {
    return combined(other, [](uint64_t a, uint64_t b) { return a & b; });
  }
  Values operator|(const Values& other) const {
    return combined(other, [](uint64_t a, uint64_t b) { return a | b; });
  }
  Values operator^(const Values& other) const {
    return combined(other, [](uint64_t a, uint64_t b) { return a ^ b; });
  }
  Values& operator^=(const Values& other) {
    for (size_t at = 0; at < Words; at++) words[at] ^= other.words[at];
    return *this;
  }
  Values& operator|=(const Values& other) {
    for (size_t at = 0; at < Words; at++) words[at] |= other.words[at];
    return *this;
  }
  Values invertedIf(bool condition) const {
    return combined(*this, [=](uint64_t a, uint64_t) { return a ^ broadcast(condition); });
  }
  Values operator~() const { return invertedIf(true); }
  bool operator==(const Values&) const = default;

  bool isZero() const {
    uint64_t any = 0;
    for (const uint64_t word : words) any |= word;
    return any == 0;
  }
  size_t count() const {
    size_t ones = 0;
    for (const uint64_t word : words) ones += std::popcount(word);
    return ones;
  }
  bool at(size_t index) const { return getBit(words.data(), index); }
  void flip(size_t index) { words[index / 64] ^= uint64_t{1} << (index % 64); }
  template <class Visit>
  void forEach(Visit visit) const {
    for (size_t word = 0; word < Words; word++)
      forEachOne(words[word], [&](unsigned bit) { visit(64 * word + bit); });
  }

  bool phase() const { return at(0); }
  // The same for a signal and its inverse.
  Values normal() const { return invertedIf(phase()); }
};

template <class Word>
Word majority(const Word& x, const Word& y, const Word& z) {
  return (x & y) ^ (z & (x ^ y));
}

}  // namespace unate
