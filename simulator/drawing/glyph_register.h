// Remembers which text each dot belongs to.
#pragma once

#include <map>

#include "simulator/drawing/canvas.h"

namespace edipc::sim {

/// Each glyph that is drawn gets a mark of its own, which its dots carry on the canvas. A mark
/// goes when its dot is painted over, and moves when its dot is copied. So a glyph is still on the
/// screen if its marks are, whatever has been drawn, scrolled or restored since.
class GlyphRegister {
 public:
  struct Glyph {
    std::uint8_t code = 0;
    /// Where it was drawn, with the room around its ink.
    Rect cell{};
    Rect ink{};
    /// 0 for a blank.
    int dots = 0;
    bool starts_line = false;
  };

  /// What one command drew.
  struct Text {
    std::optional<ObjectId> font{};
    int angle = 0;
    /// The font brings its own colours, so it cannot vanish in its background.
    bool coloured = false;
    std::vector<Glyph> glyphs{};
  };

  /// The mark for the first glyph of the next text. Those of the others count on from it.
  [[nodiscard]] Mark next_mark() const { return next_mark_; }
  void add(Text text);

  /// What can be read on `canvas`, in the order in which it was drawn.
  [[nodiscard]] std::vector<ShownText> read(const Canvas& canvas) const;

  /// Whether it has grown enough for keep_only() to be worth its time.
  [[nodiscard]] bool crowded() const { return glyphs_ > crowded_above_; }
  /// Forgets the texts that have no dot in any of these.
  void keep_only(const std::vector<std::span<const Cell>>& places);

 private:
  static constexpr std::size_t kRoomyGlyphs = 20'000;

  /// By the mark of its first glyph.
  std::map<Mark, Text> texts_;
  Mark next_mark_ = kNoMark + 1;
  std::size_t glyphs_ = 0;
  std::size_t crowded_above_ = kRoomyGlyphs;
};

}  // namespace edipc::sim
