#include "engines/trees/lookahead.h"

#include <algorithm>
#include <set>

namespace unate::trees {

void finishWithLookahead(Columns& columns, Grouper& grouper, size_t column, Budget& budget) {
  constexpr size_t kColumns = 2, kMaxTrials = 24;
  const size_t end = std::min(column + kColumns, columns.bits.size());
  const auto first = columns.bits.begin() + ptrdiff_t(column);
  const std::vector<std::vector<Bit>> saved(
      first, columns.bits.begin() + ptrdiff_t(std::min(end + 1, columns.bits.size())));
  const Tally before = grouper.tally;
  const size_t unseenInRow = grouper.unseenInRow;

  struct Trial {
    Vetoes vetoes;
    std::vector<Vetoes> others;
    size_t unseen, score;
  };
  const auto attempt = [&](Vetoes vetoes, size_t toBeat) {
    std::vector<Vetoes> others = grouper.finish(column, vetoes, budget);
    const auto score = [&] {
      return grouper.tally.misses - before.misses + grouper.tally.unseen - before.unseen;
    };
    for (size_t later = column + 1; later < end && score() < toBeat; later++)
      grouper.finish(later, {}, budget);
    Trial trial{std::move(vetoes), std::move(others), grouper.tally.unseen - before.unseen,
                score()};
    grouper.tally = before;
    grouper.unseenInRow = unseenInRow;
    std::ranges::copy(saved, first);
    return trial;
  };

  Trial best = attempt({}, SIZE_MAX);
  std::set<Vetoes> tried;
  for (size_t next = 0;
       best.unseen > 0 && next < best.others.size() && tried.size() < kMaxTrials;) {
    Vetoes vetoes = best.others[next++];
    if (!tried.insert(vetoes).second) continue;
    vetoes.insert(vetoes.end(), best.vetoes.begin(), best.vetoes.end());
    Trial trial = attempt(std::move(vetoes), best.score);
    if (trial.score >= best.score) continue;
    best = std::move(trial);
    next = 0;
  }
  grouper.finish(column, best.vetoes, budget);
}

}  // namespace unate::trees
