#include "solve/engine_table.h"

#include "engines/blocks/engine.h"
#include "engines/integers/engine.h"
#include "engines/lanes/engine.h"
#include "engines/rewrite/engine.h"
#include "engines/rows/engine.h"
#include "engines/sat/engine.h"
#include "engines/simulation/engine.h"
#include "engines/trees/engine.h"
#include "engines/words/engine.h"
#include "engines/zdd/engine.h"

namespace unate {

// Those that work on whole words come before any that needs the formulas as gates.
std::span<const EngineEntry> engineTable() {
  static constexpr EngineEntry kTable[] = {
      {.name = "words", .make = makeWordsEngine},
      {.name = "lanes", .make = makeExhaustiveEngine},
      {.name = "integers", .make = makeBlocksEngine},
      {.name = "integers", .make = makeIntegersEngine},
      {.name = "rows", .make = makeRowsEngine},
      {.name = "simulation", .make = makeQuickSearch, .isSearch = true, .followsLoops = true},
      {.name = "rewrite", .make = makeRewriteEngine},
      {.name = "simulation", .make = makeAimedSearch, .isSearch = true},
      {.name = "trees", .make = makeTreesEngine},
      {.name = "sat", .make = makeSatEngine},
      {.name = "simulation", .make = makeDeepSearch, .isSearch = true},
      {.name = "rewrite", .make = makeWordMerger},
      {.name = "zdd", .make = makeZddEngine, .findsPolynomials = true},
      {.name = "classical",
       .make = makeClassicalEngine,
       .isDefault = false,
       .findsPolynomials = true},
      {.name = "lanes", .make = makeLanesEngine, .findsPolynomials = true, .followsLoops = true},
  };
  return kTable;
}

}  // namespace unate
