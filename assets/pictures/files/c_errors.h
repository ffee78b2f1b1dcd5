// Lets a C library's fatal error become an exception.
#pragma once

#include <array>
#include <csetjmp>
#include <cstdio>
#include <string>

#include "support/error.h"

namespace edipc {

/// Turns the fatal errors of a C library, which must not return, into an InputError.
class CErrors {
 public:
  explicit CErrors(const char* what) : what_(what) {}

  /// Runs `calls`, which must own nothing that needs a destructor.
  template <typename Calls>
  void guard(const Calls& calls) {
    if (setjmp(jump_) != 0) throw InputError(std::string(what_) + ": " + message_.data());
    calls();
  }

  [[noreturn]] void fail(const char* message) {
    std::snprintf(message_.data(), message_.size(), "%s", message);
    std::longjmp(jump_, 1);
  }

 private:
  const char* what_;
  std::jmp_buf jump_{};
  std::array<char, 256> message_{};
};

}  // namespace edipc
