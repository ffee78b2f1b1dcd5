// The Field directive, from its line to what the host's driver needs.
//
// A *field* is a box that the host writes into. It adds nothing to the image: a write is ordinary
// commands, which set the font and the colours, clear the box and draw a text. A field's *samples*
// stand for what the host will write. They give a TextFont its glyphs, are measured against the
// box, and the first is what a preview shows. The directive only collects *declarations*; once all
// fonts are drawn, each is *resolved* to a Field. The host does not know the display's page, so a
// field offers only what is right on all pages.
#pragma once

#include <span>

#include "backends/field.h"
#include "compiler/definitions/definitions.h"

namespace edipc {

struct Directive;

/// How a field is drawn.
struct FieldLook {
  Rect box{};
  /// 1 for the top left to 9 for the bottom right.
  int position = 1;
  int font = 0;
  int foreground = 0;
  int background = 0;

  bool operator==(const FieldLook&) const = default;
};

/// A text in which '\n' starts a line, or else a stored string.
struct FieldSample {
  std::u32string text{};
  std::optional<int> string{};

  bool operator==(const FieldSample&) const = default;
};

/// A place in a macro where the directive stands.
struct FieldSite {
  /// Null above the first macro.
  const Definition* macro = nullptr;
  std::size_t commands_before = 0;
};

struct FieldDeclaration {
  std::string name{};
  FieldLook look{};
  std::vector<FieldSample> samples{};
  Place place{};
  std::vector<FieldSite> sites{};
};

struct FieldList {
  std::vector<FieldDeclaration> declarations{};
};

std::span<const Directive> field_directives();

/// Asks the fields' TextFonts to hold the samples. It must come before those are drawn.
void declare_field_texts(const FieldList& fields, Definitions& definitions);

/// What resolving needs. All fonts must be converted.
struct FieldContext {
  const Definitions& definitions;
  /// Null without TextFonts.
  const TextCodes* text_codes;
  std::optional<Firmware> firmware;
  Reporter& report;
};

/// Leaves out those for which it reports an error.
std::vector<Field> resolve_fields(const FieldList& fields, const FieldContext& context);

}  // namespace edipc
