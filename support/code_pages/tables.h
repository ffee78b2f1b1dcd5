// The code pages that a program without the system's iconv carries with it.
#pragma once

#include <span>
#include <string_view>

namespace edipc {

/// A tree of nodes, each with an entry for every byte. The first node is the root.
struct CodePageTable {
  static constexpr std::size_t kNodeSize = 256;
  static constexpr char16_t kInvalid = 0xFFFF;
  /// An entry that is a surrogate leads to a node, counted from this. Any other is the character.
  static constexpr char16_t kFirstNode = 0xD800;
  static constexpr std::size_t kMostNodes = 0x800;

  /// In upper case, each between blanks.
  std::string_view names;
  const char16_t* entries;
};

/// Defined by the source that table_generator writes during the build.
std::span<const CodePageTable> code_page_tables();

}  // namespace edipc
