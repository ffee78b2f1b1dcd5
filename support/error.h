// The exceptions, one for each exit status.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace edipc {

/// A failure that the user can act on: a cause and, where one is known, a remedy.
class Error : public std::runtime_error {
 public:
  explicit Error(const std::string& cause, std::string remedy = {})
      : std::runtime_error(cause), remedy_(std::move(remedy)) {}

  [[nodiscard]] const std::string& remedy() const { return remedy_; }

 private:
  std::string remedy_;
};

/// A file is wrong, or cannot be read or written. Exit status 1.
class InputError : public Error {
 public:
  using Error::Error;
};

/// The data ends too early. A reader of a stream may wait for more and try again.
class TruncatedError : public InputError {
 public:
  using InputError::InputError;
};

/// The command line is wrong. Exit status 2.
class UsageError : public Error {
 public:
  using Error::Error;
};

/// The display or the link to it failed. Exit status 3.
class LinkError : public Error {
 public:
  using Error::Error;
};

/// The user asked the program to end. Exit status 3, unless the signal ends it.
class Interrupted : public LinkError {
 public:
  Interrupted() : LinkError("interrupted") {}
};

/// Runs `work`, and puts "`name`: " before the cause of an InputError that it throws.
template <typename Work>
auto naming_file(std::string_view name, Work&& work) {
  try {
    return std::forward<Work>(work)();
  } catch (const InputError& error) {
    throw InputError(std::string(name) + ": " + error.what(), error.remedy());
  }
}

}  // namespace edipc
