// Writes C headers for a host.
#pragma once

#include <map>
#include <string>

#include "backends/images/upload.h"

namespace edipc {

/// For each constant whose name stands for another value, that name and the one that it got.
using RenamedConstants = std::vector<std::pair<std::string, std::string>>;

struct HostHeader {
  std::string text;
  RenamedConstants renamed;
};

/// In lower case, with _ for whatever C does not allow; "edip" if nothing is left.
std::string c_identifier(std::string_view text);
/// With its braces and the semicolon.
std::string c_initialiser(ByteView bytes);
/// A comment that the text cannot end.
std::string c_comment(std::string_view text);

/// Only macros: the objects' numbers, the touch codes, `constants`, and the image's size and CRC.
HostHeader write_numbers_header(const Program& program, std::string_view name,
                                const std::map<std::string, int>& constants, const Upload* upload);

/// The same macros without a guard, as a part of another header.
HostHeader define_numbers(const Program& program, std::string_view name,
                          const std::map<std::string, int>& constants, const Upload* upload);

/// The host bundle: one header, valid as C99 and C++, with each macro and picture as an array and
/// the numbers and `constants` as macros. `name` is made into the prefix of every identifier.
/// An `upload` becomes an array too, with the figures to verify it by.
HostHeader write_host_bundle(const Program& program, std::string_view name,
                             const std::map<std::string, int>& constants, const Upload* upload);

/// The header that `ExportMacro` writes for one macro.
std::string write_macro_header(std::string_view name, std::string_view c_type, ByteView bytes);

}  // namespace edipc
