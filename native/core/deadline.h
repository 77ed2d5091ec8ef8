// When an engine's slice of time ends.
#pragma once

#include <chrono>

namespace unate {

using Deadline = std::chrono::steady_clock::time_point;

inline bool isPast(Deadline deadline) { return std::chrono::steady_clock::now() >= deadline; }

inline Deadline after(double seconds) {
  return std::chrono::steady_clock::now() +
         std::chrono::duration_cast<Deadline::duration>(std::chrono::duration<double>(seconds));
}

}  // namespace unate
