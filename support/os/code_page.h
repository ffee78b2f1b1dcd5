// The system's knowledge of encodings.
#pragma once

#include <memory>

#include "support/bytes.h"

namespace edipc::os {

/// From one encoding to UTF-8.
class Converter {
 public:
  /// Takes an iconv name or a Windows code page's number. Throws UsageError.
  explicit Converter(std::string_view from);

  /// Converts up to the first byte that the encoding lacks; false if there was one.
  bool convert(ByteView bytes, std::string& text);

 private:
  std::shared_ptr<void> handle_;
};

}  // namespace edipc::os
