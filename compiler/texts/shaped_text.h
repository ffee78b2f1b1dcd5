// Turns a typed text into a TextFont's clusters and codes.
#pragma once

#include "assets/fonts/text_font.h"
#include "backends/object.h"
#include "compiler/texts/typed_text.h"

namespace edipc {

/// A text as clusters in the order of drawing, with its markup between them.
class ShapedText {
 public:
  ShapedText(TypedView text, TextSyntax syntax);
  /// Of a command. Its control letters and string numbers stay as they are.
  ShapedText(const Device& device, Op op, TypedView text, int string_code);

  void append(const ShapedText& other);
  [[nodiscard]] std::set<Cluster> clusters() const;
  /// A cluster that has no code is left out.
  [[nodiscard]] TypedText encode(const ClusterCodes& codes) const;

 private:
  struct Token {
    /// Empty where `kept` goes to the display as it is.
    Cluster cluster;
    TypedCode kept{};
  };

  void add_text(TypedView text);
  void keep(TypedView codes);

  TextSyntax syntax_;
  std::vector<Token> tokens_;
  const Device* device_ = nullptr;
  Op op_{};
  std::size_t letters_ = 0;
};

/// What a project's TextFonts came to hold.
struct TextCodes {
  ClusterCodes codes{};
  /// For each TextFont on each page that the project has.
  std::map<ObjectId, std::set<Cluster>> held{};
  /// By the page of the definition.
  std::map<ObjectId, Reach> reach{};
  std::set<int> string_codes{};
  bool has_other_fonts = false;
};

/// The known string code, else the first of the project's that the text holds, else 0.
int string_code_of(TypedView text, int known, const std::set<int>& in_project);

}  // namespace edipc
