// The only place that knows where CUDD comes from: a built CUDD 3 tree, or ABC's copy of CUDD 2.4.
#pragma once

#include <cassert>
#include <cstdio>

// clang-format off
#ifdef UNATE_CUDD_3
#include <config.h>
#include <cuddInt.h>
#else
#include <misc/util/util_hack.h>
#include <bdd/cudd/cuddInt.h>
#endif
// clang-format on
