#include "lanes/kernel.h"

#ifdef __aarch64__
#include <arm_neon.h>
#endif

namespace unate {
namespace {

using Vector128 [[gnu::vector_size(16)]] = uint64_t;

template <class Vector>
[[gnu::always_inline]] inline void execute(std::span<const Instruction> code, Block* slots) {
  const auto vectors = [slots](uint32_t slot) { return reinterpret_cast<Vector*>(slots + slot); };
  for (const Instruction instruction : code) {
    Vector* to = vectors(instruction.to);
    const Vector* a = vectors(instruction.a);
    const Vector* b = vectors(instruction.b);
    const Vector* c = vectors(instruction.c);
#pragma GCC unroll 16
    for (size_t i = 0; i < sizeof(Block) / sizeof(Vector); i++) to[i] = (a[i] & b[i]) ^ c[i];
  }
}

void runPortable(std::span<const Instruction> code, Block* slots) {
  execute<Vector128>(code, slots);
}

#ifdef __x86_64__
using Vector256 [[gnu::vector_size(32)]] = uint64_t;
using Vector512 [[gnu::vector_size(64)]] = uint64_t;

[[gnu::target("avx2")]] void runAvx2(std::span<const Instruction> code, Block* slots) {
  execute<Vector256>(code, slots);
}

[[gnu::target("avx512f")]] void runAvx512(std::span<const Instruction> code, Block* slots) {
  execute<Vector512>(code, slots);
}
#endif

#ifdef __aarch64__
// Four registers a load.
void runNeon(std::span<const Instruction> code, Block* slots) {
  for (const Instruction instruction : code) {
#pragma GCC unroll 2
    for (size_t word = 0; word < Block::kWords; word += 8) {
      const uint64x2x4_t a = vld1q_u64_x4(slots[instruction.a].words + word);
      const uint64x2x4_t b = vld1q_u64_x4(slots[instruction.b].words + word);
      uint64x2x4_t sum = vld1q_u64_x4(slots[instruction.c].words + word);
#pragma GCC unroll 4
      for (size_t i = 0; i < 4; i++)
        sum.val[i] = veorq_u64(vandq_u64(a.val[i], b.val[i]), sum.val[i]);
      vst1q_u64_x4(slots[instruction.to].words + word, sum);
    }
  }
}
#endif

}  // namespace

std::vector<Kernel> availableKernels() {
  std::vector<Kernel> kernels;
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512f")) kernels.push_back({"avx512", runAvx512});
  if (__builtin_cpu_supports("avx2")) kernels.push_back({"avx2", runAvx2});
#endif
#ifdef __aarch64__
  kernels.push_back({"neon", runNeon});
#endif
  kernels.push_back({"portable", runPortable});
  return kernels;
}

}  // namespace unate
