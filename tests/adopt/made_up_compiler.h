// A compiler for a display that does not exist. It shares no code with the linker, so that each can
// expose the other's mistakes. Its files are no evidence about the vendor's.
#pragma once

#include <random>

#include "backends/program.h"

namespace edipc::test {

struct MadeUpCompiler {
  enum class Lengths { kInEntry, kBeforeBody, kEndMark };
  enum class Order { kSource, kByKind, kByKindPageAndNumber };
  enum class Check { kNone, kCrcFirst, kCrcLast, kSumFirst, kSumLast };
  /// What lies outside the layouts that the learner knows.
  enum class Quirk {
    kNone,
    kXorLast,
    kCountInHead,
    kVersionInHead,
    kHighByteFirst,
    kRowsBottomUp,
    kAddressInPicture,
    kBackwards,
  };

  /// One of all that there are, with a quirk in one of three.
  static MadeUpCompiler random(std::mt19937& dice, const Device& device);

  [[nodiscard]] Bytes compile(const Program& program) const;

  std::size_t width = 3;
  std::uint8_t filler = 0xFF;
  bool has_directories = true;
  int pages = 2;
  /// In the order of their tables.
  std::vector<ObjectKind> kinds{};
  Lengths lengths = Lengths::kInEntry;
  Order order = Order::kSource;
  std::size_t alignment = 1;
  Check check = Check::kCrcFirst;
  bool has_size = true;
  bool has_end_address = false;
  bool has_title = true;
  /// A field with the bytes of all records; only without directories.
  bool has_records_size = false;
  /// Padding of another byte than the filler.
  bool pads_otherwise = false;

  bool picture_has_prefix = false;
  bool picture_has_length = false;
  bool low_bits_left = false;
  bool inverted = false;
  bool packs_rows = false;

  char letter = 'D';
  std::size_t block_bytes = 256;
  bool shows_progress = true;
  Quirk quirk = Quirk::kNone;
};

}  // namespace edipc::test
