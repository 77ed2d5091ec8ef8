#include "dd/manager.h"

#include <sys/mman.h>

#include <algorithm>
#include <cassert>
#include <new>

namespace unate {
namespace {

constexpr size_t kMegabyte = size_t{1} << 20;
constexpr size_t kBytesPerVariable = 224;
constexpr unsigned kSlotsPerVariable = 8;
constexpr unsigned kFirstCacheSlots = 1U << 12;
constexpr size_t kMaxCacheSlots = size_t{1} << 18;
constexpr uint64_t kStepsBetweenStops = 2048;
constexpr unsigned kMinGarbage = 1U << 15;

// CUDD ends the process when malloc fails, as it may under `ulimit -v`. So ask the system first.
void requireAddressSpace(size_t bytes) {
  void* block = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (block == MAP_FAILED) throw std::bad_alloc();
  munmap(block, bytes);
}

}  // namespace

Manager::Manager(uint32_t variableCount, Control& control)
    : control_(control), lease_(control, variableCount * kBytesPerVariable) {
  requireAddressSpace(variableCount * kBytesPerVariable + 16 * kMegabyte);
  // CUDD fills tables in proportion to the last argument, so start small and raise its limits.
  dd_ = Cudd_Init(0, variableCount, kSlotsPerVariable, kFirstCacheSlots, kMegabyte);
  if (!dd_) throw std::bad_alloc();
  const size_t affordable = control.memoryLimit() / 16 / sizeof(DdCache);
  Cudd_SetMaxCacheHard(dd_, std::clamp<size_t>(affordable, kFirstCacheSlots, kMaxCacheSlots));
  Cudd_SetLooseUpTo(dd_, 1U << 30);
  // CUDD sweeps everything whenever one variable's table is mostly dead, which during a reduction
  // is all the time. housekeep() decides instead.
  Cudd_DisableGarbageCollection(dd_);
}

Zdd Manager::node(uint32_t variable, DdNode* high, DdNode* low) {
  assert(variable < topOf(high) && variable < topOf(low));
  if (isZero(high)) return hold(low);
  countWork();
  // CUDD lets a table's chains grow to four nodes, and each is a cache miss.
  DdSubtable& table = dd_->subtableZ[variable];
  table.maxKeys = table.slots;
  DdNode* made = cuddUniqueInterZdd(dd_, static_cast<int>(variable), high, low);
  if (!made) throw std::bad_alloc();
  return hold(made);
}

void Manager::housekeep() {
  control_.check();
  if (work_ >= workLimit_) throw WorkLimitReached();
  nextStop_ = std::min(work_ + kStepsBetweenStops, workLimit_);
  const unsigned live = dd_->keysZ - dd_->deadZ;
  const bool memoryIsShort = control_.memoryLeft() < control_.memoryLimit() / 8;
  const unsigned tolerated =
      memoryIsShort ? live / 8 : std::max({kMinGarbage, dd_->cacheSlots, live});
  if (dd_->deadZ > tolerated) collectGarbage();
  accountForMemory();
}

// Only growth is refused. CUDD reuses freed nodes, so after one operation has overrun the budget
// the next can still work in the space that it left.
void Manager::accountForMemory() {
  if (std::exchange(memorySeen_, dd_->memused) >= dd_->memused) return;
  if (dd_->memused > probedUpTo_) {
    requireAddressSpace(dd_->memused / 2 + 128 * kMegabyte);
    probedUpTo_ = dd_->memused + 4 * kMegabyte;
  }
  lease_.resize(dd_->memused);
}

}  // namespace unate
