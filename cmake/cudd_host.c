// What ABC's copy of CUDD expects of the program around it.
#include <limits.h>

#include "misc/util/util_hack.h"

// Only reordering reads the time, and unate never reorders.
abctime Extra_CpuTime() { return 0; }

int Extra_GetSoftDataLimit() { return INT_MAX; }

// CUDD then returns a null pointer, which the caller turns into an exception.
static void ignore(long bytes) { (void)bytes; }

void (**unateOutOfMemoryHandler())(long) {
  static _Thread_local void (*handler)(long) = ignore;
  return &handler;
}
