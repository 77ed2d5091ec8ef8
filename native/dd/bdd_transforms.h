// Operations that rebuild a BDD: replacing or hiding variables, and using a care set to shrink it.
#pragma once

#include <unordered_map>
#include <vector>

#include "dd/bdd.h"

namespace unate {

// Where some values of the hidden variables make the function 1. `isHidden` is by rank, and may end
// early.
Bdd::Edge projected(Bdd& bdd, Bdd::Edge f, const std::vector<bool>& isHidden);

// Copies functions into another manager, with a function of that one in place of each variable.
class BddComposer {
 public:
  // `images` is by rank, and must cover every variable that is met.
  BddComposer(const Bdd& from, Bdd& to, std::vector<Bdd::Edge> images)
      : from_(from), to_(to), images_(std::move(images)) {}

  Bdd::Edge operator()(Bdd::Edge f);

 private:
  const Bdd& from_;
  Bdd& to_;
  std::vector<Bdd::Edge> images_;
  std::unordered_map<Bdd::Edge, Bdd::Edge> copies_;
};

// Coudert and Madre's restrict: a function that equals the given one on a care set, reads no other
// variables, and is usually smaller.
class BddRestrictor {
 public:
  // It tries harder to do without the variables from `firstUnwanted` up.
  BddRestrictor(Bdd& bdd, uint32_t firstUnwanted, Control& control)
      : bdd_(bdd), firstUnwanted_(firstUnwanted), lease_(control), poller_(control) {}

  Bdd::Edge operator()(Bdd::Edge f, Bdd::Edge care);

 private:
  struct Memo {
    Bdd::Edge f, care, result;
  };

  Bdd::Edge recurse(Bdd::Edge f, Bdd::Edge care);
  Memo& memoFor(Bdd::Edge f, Bdd::Edge care);

  Bdd& bdd_;
  uint32_t firstUnwanted_;
  MemoryLease lease_;
  Poller poller_;
  std::vector<Memo> memos_;
  size_t misses_ = 0;
};

}  // namespace unate
