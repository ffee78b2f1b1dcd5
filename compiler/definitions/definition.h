// A macro, string or asset as the source defines it.
#pragma once

#include "backends/bytecode/command.h"
#include "compiler/definitions/asset_cache.h"
#include "compiler/options_in_force.h"
#include "compiler/sources/source_file.h"
#include "compiler/texts/shaped_text.h"

namespace edipc {

struct PlacedCommand {
  /// Has no spec where it stands for `Bytes:`.
  Command command;
  Place place;
  /// Of its bytes in the macro.
  std::size_t offset = 0;
  /// The command's tail, if that is a text.
  TypedText typed{};
  /// Whether `Wrap` was on, and applies to this command.
  bool wraps = false;
  /// The font for which it was wrapped, where that depends on what ran before.
  std::optional<int> assumed_font{};

  void set_text(TypedText text) {
    command.tail = codes_of(text);
    typed = std::move(text);
  }
};

struct WinFontFacts {
  Range codes;
  int size;
  int script;
  bool smooth;
};

struct TextFontRecipe {
  /// It keeps what it has drawn, for functions that measure the font and for the font itself.
  mutable ClusterPainter painter;
  RleMode rle;
  bool takes_spares;
};

struct Language {
  /// As a table's heading has it, for messages.
  std::string name{};
  /// Such as "sr", for shaping and for breaking lines.
  std::string tag{};
};

/// Characters that a host will show in a TextFont.
struct HostText {
  int font;
  /// Nothing for all pages.
  std::optional<Page> page;
  std::u32string characters;
  Place place;
  /// The numbers of stored strings that it will show there too.
  std::vector<int> strings{};
};

/// A stored string that seems to have been read in the wrong code page.
struct CodePageDoubt {
  ObjectId string;
  Place place;
  std::string cause;
  std::string remedy;
};

struct Definition {
  Object object{};
  Place place{};
  ExportSettings exports{};
  bool replaced = false;
  std::vector<PlacedCommand> commands{};
  /// A string's.
  TypedText typed{};
  /// For a string that edipc has added, the strings whose words it has.
  std::vector<int> made_from{};

  /// An asset is converted when its size is first needed, or else with all others at the end.
  Conversion conversion{};
  std::shared_ptr<const ConvertedAsset> converted{};
  bool failed = false;
  /// The middle of its exports' names, and for a WinFont their end.
  std::string export_name{};
  std::optional<WinFontFacts> win_font{};
  /// A font's glyphs, decoded once something needs them.
  mutable std::optional<Sprite> glyphs{};
  /// A TextFont is drawn once all texts are known. Functions that measure it assume its reach.
  std::shared_ptr<const TextFontRecipe> text_font{};
  mutable std::optional<Reach> assumed_reach{};

  /// Brings a macro's bytes and offsets up to date with its commands' texts.
  void encode_texts_again(const Device& device);

  void set_string(TypedText text) {
    object.bytes = codes_of(text);
    object.bytes.push_back(0);
    typed = std::move(text);
  }
};

}  // namespace edipc
