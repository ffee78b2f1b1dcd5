// Writes C headers for a host.
#pragma once

#include <map>
#include <string>

#include "backends/images/upload.h"

namespace edipc {

struct HostHeader {
  std::string text;
  /// For each constant whose name was taken, that name and the one that it got.
  std::vector<std::pair<std::string, std::string>> renamed;
};

/// Only macros: the objects' numbers, the touch codes, `constants`, and the image's size and CRC.
HostHeader write_numbers_header(const Program& program, std::string_view name,
                                const std::map<std::string, int>& constants, const Upload* upload);

/// The host bundle: one header, valid as C99 and C++, with each macro and picture as an array and
/// the numbers and `constants` as macros. `name` is made into the prefix of every identifier.
/// An `upload` becomes an array too, with the figures to verify it by.
HostHeader write_host_bundle(const Program& program, std::string_view name,
                             const std::map<std::string, int>& constants, const Upload* upload);

/// The header that `ExportMacro` writes for one macro.
std::string write_macro_header(std::string_view name, std::string_view c_type, ByteView bytes);

}  // namespace edipc
