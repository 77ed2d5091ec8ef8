#include "dd/bdd_transforms.h"

#include <algorithm>

#include "util/bits.h"

namespace unate {

Bdd::Edge projected(Bdd& bdd, Bdd::Edge f, const std::vector<bool>& isHidden) {
  std::unordered_map<Bdd::Edge, Bdd::Edge> results = {{0, 0}, {1, 1}};
  const auto project = [&](const auto& self, Bdd::Edge g) -> Bdd::Edge {
    if (const auto known = results.find(g); known != results.end()) return known->second;
    const uint32_t rank = bdd.rankOf(g);
    const Bdd::Edge high = self(self, bdd.cofactor(g, rank, true));
    const Bdd::Edge low = self(self, bdd.cofactor(g, rank, false));
    return results[g] = rank < isHidden.size() && isHidden[rank]
                            ? bdd.either(high, low)
                            : bdd.choose(bdd.variable(rank), high, low);
  };
  return project(project, f);
}

Bdd::Edge BddComposer::operator()(Bdd::Edge f) {
  if (f <= 1) return f;
  if (f & 1) return (*this)(f ^ 1) ^ 1;
  if (const auto known = copies_.find(f); known != copies_.end()) return known->second;
  const uint32_t rank = from_.rankOf(f);
  const Bdd::Edge high = (*this)(from_.cofactor(f, rank, true));
  const Bdd::Edge low = (*this)(from_.cofactor(f, rank, false));
  return copies_[f] = to_.choose(images_[rank], high, low);
}

Bdd::Edge BddRestrictor::operator()(Bdd::Edge f, Bdd::Edge care) {
  if (f <= 1 || care <= 1) return f;
  if (f & 1) return (*this)(f ^ 1, care) ^ 1;
  if (misses_ >= memos_.size()) {
    const size_t size = std::clamp<size_t>(4 * memos_.size(), 1 << 10, 1 << 22);
    lease_.resize(size * sizeof(Memo));
    memos_.resize(size);
    misses_ = 0;
  }
  if (const Memo& memo = memoFor(f, care); memo.f == f && memo.care == care) return memo.result;
  poller_.tick();
  misses_++;
  const Bdd::Edge result = recurse(f, care);
  memoFor(f, care) = {f, care, result};
  return result;
}

Bdd::Edge BddRestrictor::recurse(Bdd::Edge f, Bdd::Edge care) {
  const uint32_t rank = std::max(bdd_.rankOf(f), bdd_.rankOf(care));
  const Bdd::Edge high = bdd_.cofactor(f, rank, true);
  const Bdd::Edge low = bdd_.cofactor(f, rank, false);
  const Bdd::Edge careHigh = bdd_.cofactor(care, rank, true);
  const Bdd::Edge careLow = bdd_.cofactor(care, rank, false);
  const auto agreeOn = [&](Bdd::Edge set) {
    return high == low || set == 0 ||
           (rank >= firstUnwanted_ && bdd_.both(set, bdd_.differ(high, low)) == 0);
  };
  if (agreeOn(careHigh)) return (*this)(low, bdd_.either(careHigh, careLow));
  if (agreeOn(careLow)) return (*this)(high, bdd_.either(careHigh, careLow));
  const Bdd::Edge newHigh = (*this)(high, careHigh);
  return bdd_.choose(bdd_.variable(rank), newHigh, (*this)(low, careLow));
}

BddRestrictor::Memo& BddRestrictor::memoFor(Bdd::Edge f, Bdd::Edge care) {
  return memos_[mixBits(uint64_t{f} << 32 | care) & (memos_.size() - 1)];
}

}  // namespace unate
