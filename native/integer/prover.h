// The engine for integer arithmetic: makes a circuit's adders plain, then rewrites each identity
// backward from its words to the inputs.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "certificate/certificate.h"
#include "integer/race.h"

namespace unate {

class IntegerProver {
 public:
  // With `certifiedNodes`, it writes a certificate whose axioms are the gates below that node.
  IntegerProver(const Circuit& circuit, std::vector<Identity> identities,
                std::optional<uint32_t> certifiedNodes, size_t threads, Control& control);

  // Returns the outputs that it has newly proved to be 0.
  std::vector<uint32_t> advance(Deadline deadline, Progress& progress);
  bool hasWork() const { return !open_.empty(); }

  // Where some identity does not hold. With badly chosen free bits that is no fault of the circuit.
  std::vector<Assignment> points;
  // Once every identity is proved.
  std::optional<std::string> certificate;

 private:
  Network network_;
  std::vector<Identity> identities_;
  size_t threads_;
  Control& control_;
  std::optional<Certificate> writer_;
  std::vector<Rule> rules_;
  struct Open {
    size_t identity;
    mutable std::unique_ptr<Race> race;
  };
  std::vector<Open> open_;
  size_t provedCount_ = 0;
};

}  // namespace unate
