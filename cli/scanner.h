// Reads a barcode scanner, which types lines into standard input.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

namespace edipc::cli {

/// Lines that came before a question are kept for it, so a list may be piped in.
class Scanner {
 public:
  Scanner();

  /// Nothing at the end of the input, or once `cancelled` gives true.
  std::optional<std::string> next_line(const std::function<bool()>& cancelled);
  /// False if there were none.
  bool drop_waiting_lines();

 private:
  struct Lines;
  std::shared_ptr<Lines> lines_;
};

}  // namespace edipc::cli
