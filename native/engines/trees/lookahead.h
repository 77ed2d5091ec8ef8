// One wrong adder spoils all that follows it, and may show only in the next column.
#pragma once

#include "engines/trees/grouping.h"

namespace unate::trees {

// Finishes a column in the way, of a few likely ones, that leaves the fewest misses in it and
// in the next.
void finishWithLookahead(Columns& columns, Grouper& grouper, size_t column, Budget& budget);

}  // namespace unate::trees
