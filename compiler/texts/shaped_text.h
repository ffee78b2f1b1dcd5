// Turns a typed text into a TextFont's clusters and codes.
#pragma once

#include "compiler/texts/text_codes.h"
#include "compiler/texts/typed_text.h"

namespace edipc {

/// Whether a word is one cluster, and not its parts side by side.
using WordRule = std::function<bool(const Word&)>;

/// Clusters from left to right with no markup between them.
using Run = std::vector<Cluster>;

struct CodedGlyph {
  char32_t first_letter;
  int code;
};

/// A text as runs in the order of drawing, with its markup between them.
class ShapedText {
 public:
  ShapedText() = default;
  ShapedText(TypedView text, TextSyntax syntax, const WordRule& stays_whole);
  /// Of a command. Its control letters and string numbers stay as they are.
  ShapedText(const CommandText& command, const WordRule& stays_whole);

  /// It is shaped by itself, as a stored string is.
  void append(TypedView text, const WordRule& stays_whole);

  [[nodiscard]] const std::vector<Run>& runs() const { return runs_; }
  [[nodiscard]] std::set<Cluster> clusters() const;
  /// Takes the glyphs of each run.
  [[nodiscard]] TypedText encode(const std::vector<std::vector<CodedGlyph>>& runs) const;
  /// A cluster that has no code is left out.
  [[nodiscard]] TypedText encode(const ClusterCodes& codes) const;

 private:
  class Reader;

  void keep(TypedView codes);
  void add(const Cluster& cluster);
  void add_keyboard(TypedView layout);

  TextSyntax syntax_;
  std::vector<Run> runs_;
  /// What goes to the display as it is: before each run, and after the last.
  std::vector<TypedText> kept_{1};
  const Device* device_ = nullptr;
  Op op_{};
  std::size_t letters_ = 0;
};

/// Whether the glyph has another code than the one that the typed text has for other fonts.
bool is_recoded(const Glyph& glyph, int code, TypedView typed);

/// The known string code, else the first of the project's that the text holds, else 0.
int string_code_of(TypedView text, int known, const std::set<int>& in_project);

}  // namespace edipc
