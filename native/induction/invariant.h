// What is guessed to hold in every cycle from some cycle on. A guess is only ever weakened, and it
// counts for nothing until induction has proved all that is left of it.
#pragma once

#include <functional>
#include <set>
#include <vector>

#include "induction/product.h"

namespace unate::induction {

// Nodes of the product that are equal up to inversion. The constant is the first member.
class Classes {
 public:
  // They must be ascending, and all begin in one class.
  explicit Classes(std::vector<uint32_t> nodes = {});

  struct Member {
    uint32_t node;
    // The index of the earliest member of its class.
    uint32_t leader = 0;
    bool isInverted = false;
  };
  const std::vector<Member>& members() const { return members_; }
  // What a member is guessed to equal.
  Literal leaderOf(const Member& member) const {
    const Member& leader = members_[member.leader];
    return literalOf(leader.node) ^ (member.isInverted != leader.isInverted);
  }
  // By leader.
  std::vector<uint32_t> sizes() const;

  // Splits the classes by their members' values in these lanes. Returns whether any was split.
  bool refine(const std::function<uint64_t(uint32_t member)>& valueOf, uint64_t lanes);
  // These members of one class, ascending and without its leader, make a class of their own.
  void detach(const std::vector<uint32_t>& indices);
  // The others leave. No leader may.
  void keep(const std::function<bool(const Member&)>& isKept);

 private:
  std::vector<Member> members_;
  bool hasPhases_ = false;
};

// The values that a few flip-flops take together.
struct Controller {
  static constexpr size_t kMaxLatches = 64;

  std::vector<uint32_t> latches;
  // With a bit for each.
  std::set<uint64_t> states;

  // Returns whether any was new.
  bool admit(const std::function<uint64_t(size_t place)>& valueOf, uint64_t lanes);
};

struct Invariant {
  Classes classes;
  // Its flip-flops lead their classes.
  Controller controller;
};

// By leader: a bit for each design with a flip-flop in the class.
std::vector<uint8_t> sidesOf(const Classes& classes, const Product& product);
// The needed flip-flops that are neither constant nor equal to one of the other design.
std::vector<uint32_t> unpairedIn(const Classes& classes, const Product& product);
// The constant, and the needed flip-flops of the designs.
std::vector<uint32_t> latchNodesOf(const Product& product);

}  // namespace unate::induction
