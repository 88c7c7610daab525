#pragma once
#include <cstdlib>
#define TUNE(name, value)                                                          \
  ([&] {                                                                           \
    static const double v = std::getenv(name) ? std::atof(std::getenv(name)) : -1; \
    return v < 0 ? (value) : v;                                                    \
  }())
