// Between a command's values and its bytes.
#pragma once

#include <string>
#include <vector>

#include "backends/devices/device.h"

namespace edipc {

/// A command with its values.
struct Command {
  const CommandSpec* spec = nullptr;
  /// One for each fixed parameter, then the coordinates of a graph. None is negative.
  std::vector<int> numbers{};
  /// The text, data, image or glyph, without count or NUL.
  Bytes tail{};

  int operator[](std::size_t i) const { return numbers[i]; }
  /// The value of the parameter with this role, if the command has one.
  [[nodiscard]] std::optional<int> find(Role role) const;
  [[nodiscard]] int get(Role role, int otherwise = 0) const {
    return find(role).value_or(otherwise);
  }
  /// The command's `n`th pair of coordinates, if it has so many. 16-bit ones count as signed.
  [[nodiscard]] std::optional<Point> point(int n = 0) const;
  /// A display takes a coordinate past its screen's far edge as that edge (observed one dot past
  /// it).
  void clamp_to(Size screen);
  /// The area between its first two points, or the touch fields that it names.
  [[nodiscard]] std::optional<Rect> area() const;
};

void encode_command(const Device& device, const Command& command, Bytes& out);

/// For callers that know the letters to exist: the flasher and tests.
Bytes command_bytes(const Device& device, std::string_view letters, std::vector<int> numbers = {},
                    ByteView tail = {});

struct DecodeRules {
  /// Reads as the firmware does: CR and LF end a text too, and what follows `#ZT` is left to
  /// the terminal. Otherwise it reads what a source could have written.
  bool as_display = false;
  /// The size of a glyph in the current font.
  std::size_t glyph_bytes = 0;
};

/// Reads a binary command, with its ESC where the device has one. Throws TruncatedError if it is
/// incomplete, and InputError if it is none.
Command decode_command(const Device& device, ByteReader& reader, const DecodeRules& rules = {});

/// The same for the displays' ASCII mode, which starts with '#'.
Command decode_ascii_command(const Device& device, ByteReader& reader);

/// The device's settings after a reset.
std::vector<Command> reset_commands(const Device& device);

}  // namespace edipc
