#include "adders/cells.h"

#include <algorithm>
#include <optional>
#include <utility>

namespace unate {
namespace {

constexpr size_t kMaxCutsPerNode = 12;
constexpr std::array<uint8_t, 3> kLeafTables = {0xaa, 0xcc, 0xf0};

struct Cut {
  // Descending, and then zeros.
  std::array<uint32_t, 3> leaves;
  uint8_t table;

  bool isParity() const {
    const uint8_t parity = leaves[2] ? 0x96 : 0x66;
    return table == parity || table == static_cast<uint8_t>(~parity);
  }
};

std::optional<std::array<uint32_t, 3>> unite(const Cut& a, const Cut& b) {
  std::array<uint32_t, 3> leaves{};
  for (size_t i = 0, j = 0, size = 0;; size++) {
    const uint32_t x = i < 3 ? a.leaves[i] : 0;
    const uint32_t y = j < 3 ? b.leaves[j] : 0;
    if (x == 0 && y == 0) return leaves;
    if (size == 3) return std::nullopt;
    leaves[size] = std::max(x, y);
    i += x >= y;
    j += y >= x;
  }
}

uint8_t tableOver(const Cut& cut, const std::array<uint32_t, 3>& leaves) {
  static constexpr auto kSpread = [] {
    // By the set of places that the cut's leaves take, and then by its own table.
    std::array<std::array<uint8_t, 256>, 8> spread{};
    for (unsigned places = 0; places < 8; places++) {
      for (unsigned row = 0; row < 8; row++) {
        unsigned own = 0;
        for (unsigned place = 0, bit = 0; place < 3; place++) {
          if (places >> place & 1) own |= (row >> place & 1) << bit++;
        }
        for (unsigned table = 0; table < 256; table++)
          spread[places][table] |= (table >> own & 1) << row;
      }
    }
    return spread;
  }();
  unsigned places = 0;
  for (unsigned place = 0, at = 0; place < 3; place++) {
    if (cut.leaves[at] != leaves[place]) continue;
    places |= 1U << place;
    at++;
  }
  return kSpread[places][cut.table];
}

// If the table is a carry: a bit for each leaf that is inverted, 8 for the output, and 16.
unsigned carryPolarities(const Cut& cut) {
  static constexpr auto kPolarities = [] {
    std::array<std::array<uint8_t, 256>, 2> polarities{};
    for (unsigned mask = 0; mask < 16; mask++) {
      const auto leaf = [&](unsigned at) { return kLeafTables[at] ^ (mask >> at & 1 ? 0xff : 0); };
      const unsigned output = mask & 8 ? 0xff : 0;
      if (mask & 4) continue;
      polarities[0][(leaf(0) & leaf(1)) ^ output] = 16 | mask;
      polarities[1][(leaf(0) & leaf(1)) ^ (leaf(2) & (leaf(0) ^ leaf(1))) ^ output] = 16 | mask;
    }
    return polarities;
  }();
  return cut.leaves[1] ? kPolarities[cut.leaves[2] != 0][cut.table] : 0;
}

struct Match {
  uint32_t node;
  Cut cut;
};

struct Matches {
  std::vector<Match> sums, carries;
};

Matches matchCuts(const Network& network, const std::vector<uint32_t>& gates, Control& control) {
  struct Range {
    uint32_t start, size;
  };
  std::vector<Cut> cuts;
  cuts.reserve(6 * gates.size() + network.inputCount());
  std::vector<Range> ranges(network.nodeCount());
  for (uint32_t node = 1; node <= network.inputCount(); node++) {
    ranges[node] = {node - 1, 1};
    cuts.push_back({{node, 0, 0}, kLeafTables[0]});
  }
  Matches matches;
  Poller poller(control);
  for (const uint32_t node : gates) {
    poller.tick();
    const Gate& gate = network.gate(node);
    if (gate.isWire()) continue;
    const auto start = static_cast<uint32_t>(cuts.size());
    cuts.push_back({{node, 0, 0}, kLeafTables[0]});
    const Range left = ranges[nodeOf(gate.left)];
    const Range right = ranges[nodeOf(gate.right)];
    for (uint32_t i = left.start; i < left.start + left.size; i++) {
      for (uint32_t j = right.start; j < right.start + right.size; j++) {
        const auto leaves = unite(cuts[i], cuts[j]);
        if (!leaves || cuts.size() - start == kMaxCutsPerNode ||
            std::any_of(cuts.begin() + start, cuts.end(),
                        [&](const Cut& known) { return known.leaves == *leaves; }))
          continue;
        const uint8_t a = tableOver(cuts[i], *leaves) ^ broadcast(isInverted(gate.left));
        const uint8_t b = tableOver(cuts[j], *leaves) ^ broadcast(isInverted(gate.right));
        const Cut cut{*leaves, static_cast<uint8_t>(gate.isXor ? a ^ b : a & b)};
        cuts.push_back(cut);
        if (cut.isParity()) matches.sums.push_back({node, cut});
        if (carryPolarities(cut)) matches.carries.push_back({node, cut});
      }
    }
    ranges[node] = {start, static_cast<uint32_t>(cuts.size()) - start};
  }
  return matches;
}

Cell cellOf(const Match& sum, const Match* carry) {
  const unsigned polarities = carry ? carryPolarities(carry->cut) : 0;
  Cell cell{literalOf(sum.node) ^ (sum.cut.table & 1), kFalse, {}};
  if (carry) cell.carry = literalOf(carry->node) ^ (polarities >> 3 & 1);
  for (size_t at = 0; at < 3; at++) {
    cell.inputs[at] = literalOf(sum.cut.leaves[at]) ^ (polarities >> at & 1);
    cell.sum ^= polarities >> at & 1;
  }
  return cell;
}

}  // namespace

std::vector<Cell> findCells(const Network& network, const std::vector<uint32_t>& gates,
                            Control& control) {
  const auto [sums, carries] = matchCuts(network, gates, control);
  // Chained by their highest leaf. Later nodes come first: earlier ones tend to be inside the sum.
  std::vector<uint32_t> firsts(network.nodeCount());
  std::vector<uint32_t> nexts(carries.size() + 1);
  for (uint32_t at = 1; at <= carries.size(); at++)
    nexts[at] = std::exchange(firsts[carries[at - 1].cut.leaves[0]], at);

  std::vector<Cell> cells;
  cells.reserve(sums.size());
  const auto rank = [](const Cell& cell) { return 2 * cell.isAdder() + cell.isFull(); };
  Poller poller(control);
  for (const Match& sum : sums) {
    uint32_t at = firsts[sum.cut.leaves[0]];
    for (; at && carries[at - 1].cut.leaves != sum.cut.leaves; poller.tick()) at = nexts[at];
    cells.push_back(cellOf(sum, at ? &carries[at - 1] : nullptr));
    for (size_t last = cells.size() - 1; last > 0 && nodeOf(cells[last - 1].sum) == sum.node &&
                                         rank(cells[last - 1]) < rank(cells[last]);
         last--)
      std::swap(cells[last - 1], cells[last]);
  }
  return cells;
}

}  // namespace unate
