// Looks for counterexamples by simulation. It proves nothing.
#pragma once

#include "engines/engine.h"

namespace unate {

// A few rounds of random and extreme inputs, which show most bugs at once.
std::unique_ptr<Engine> makeQuickSearch(Workspace& workspace);
// Sets the nets that random inputs leave at 0, and tries the goals there.
std::unique_ptr<Engine> makeAimedSearch(Workspace& workspace);
// What is still open after the opening may take long, so a harder look pays.
std::unique_ptr<Engine> makeDeepSearch(Workspace& workspace);

}  // namespace unate
