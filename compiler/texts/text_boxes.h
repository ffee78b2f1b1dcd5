// The room that a wrapping command has for its text.
#pragma once

#include "compiler/texts/font_slots.h"
#include "compiler/texts/text_uses.h"

namespace edipc {

/// An area or a key, with all the fonts that may come to draw in it.
class TextBox {
 public:
  /// `own` has the uses of one command. Every asset must be converted.
  TextBox(const std::vector<const TextUse*>& own, const TextUses& all,
          const Definitions& definitions, FontSlots& slots);

  /// Why its texts cannot be wrapped; empty if they can.
  [[nodiscard]] std::string obstacle() const;
  [[nodiscard]] int width() const { return size_.value_or(Size{}).width; }
  /// Set where no macro that leads to the command chooses its font.
  [[nodiscard]] std::optional<int> assumed_font() const;

  /// So that it fits on all of these pages.
  [[nodiscard]] TypedText wrap(TypedView text, const std::set<Page>& pages) const;

 private:
  [[nodiscard]] int setting(Tool tool, Role role) const;
  [[nodiscard]] std::optional<Size> size_of(const Command& command) const;
  [[nodiscard]] bool is_usable(ObjectId font) const;
  [[nodiscard]] Size measure(TypedView text, ObjectId font) const;

  const TextUses& all_;
  const Definitions& definitions_;
  FontSlots& slots_;
  std::vector<const TextUse*> uses_;
  std::set<int> fonts_;
  bool is_font_assumed_ = true;
  TextStyle style_;
  /// Along and across the text's lines.
  std::optional<Size> size_;
  /// What a label should leave free beside a key's border.
  int inset_ = 0;
};

}  // namespace edipc
