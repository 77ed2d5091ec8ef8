// A signal's values on a fixed set of inputs. Signatures only suggest what to try to prove.
#pragma once

#include <cstdint>
#include <vector>

#include "util/values.h"

namespace unate {

using Signature = Values<4>;

// Finds numbered items by signature, up to inversion. Constant signatures are left out.
class SignatureIndex {
 public:
  explicit SignatureIndex(size_t capacity) : firsts_(std::bit_ceil(capacity + 1)) {
    entries_.reserve(capacity + 1);
  }

  void add(const Signature& signature, uint32_t item) {
    if (signature.normal().isZero()) return;
    const uint64_t hash = hashOf(signature);
    uint32_t& first = firsts_[hash & (firsts_.size() - 1)];
    entries_.push_back({static_cast<uint32_t>(hash >> 32), item, first});
    first = static_cast<uint32_t>(entries_.size() - 1);
  }

  // The last few that were added. One in billions may be a stranger.
  std::vector<uint32_t> find(const Signature& signature) const {
    constexpr size_t kMaxFound = 24;
    const uint64_t hash = hashOf(signature);
    std::vector<uint32_t> found;
    for (uint32_t at = firsts_[hash & (firsts_.size() - 1)]; at && found.size() < kMaxFound;
         at = entries_[at].next) {
      if (entries_[at].check == hash >> 32) found.push_back(entries_[at].item);
    }
    return found;
  }

 private:
  struct Entry {
    uint32_t check, item, next;
  };

  static uint64_t hashOf(const Signature& signature) {
    uint64_t hash = 0;
    for (const uint64_t word : signature.normal().words) hash = mixBits(hash ^ word);
    return hash;
  }

  std::vector<uint32_t> firsts_;
  std::vector<Entry> entries_{{}};
};

}  // namespace unate
