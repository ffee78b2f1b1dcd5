// What the glyphs on a screen stand for.
#pragma once

#include "compiler/texts/text_codes.h"

namespace edipc {

class Definitions;
struct ConvertedAsset;

/// A font's id has the page that is in force.
class FontMeanings {
 public:
  /// `texts` is null unless the project has TextFonts. Every font must be converted.
  FontMeanings(const Definitions& definitions, std::shared_ptr<const TextCodes> texts);

  /// One line's characters in reading order, from its codes from left to right. Nothing for a font
  /// whose characters are not known.
  [[nodiscard]] std::optional<std::u32string> read_glyphs(ObjectId font, ByteView codes) const;

  /// Why a text that has just been drawn does not show what was typed; empty if it does, or if the
  /// project has no TextFont. `macro` is nothing for a host's command. `missing` has the codes that
  /// the font lacked.
  [[nodiscard]] std::string complaint(ObjectId font, std::optional<ObjectId> macro,
                                      std::size_t offset, ByteView missing) const;

 private:
  /// Its characters are not known if it has neither.
  struct OtherFont {
    std::shared_ptr<const ConvertedAsset> win_font{};
    std::string display_font{};
  };

  [[nodiscard]] char32_t first_wrong(const MeantText& meant, ObjectId font) const;

  std::shared_ptr<const TextCodes> texts_;
  std::map<ObjectId, OtherFont> others_;
  /// The macros of pages other than 0.
  std::set<ObjectId> paged_macros_;
};

}  // namespace edipc
