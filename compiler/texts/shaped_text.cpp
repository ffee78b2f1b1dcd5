#include "compiler/texts/shaped_text.h"

#include <algorithm>
#include <utility>

#include "support/encoding.h"
#include "support/unicode.h"

namespace edipc {
namespace {

/// A number means what it does in Windows-1252.
char32_t meaning_of(const TypedCode& typed) {
  return typed.character != 0 ? typed.character : from_windows_1252(typed.code);
}

}  // namespace

ShapedText::ShapedText(TypedView text, TextSyntax syntax) : syntax_(syntax) { add_text(text); }

ShapedText::ShapedText(const Device& device, Op op, TypedView text, int string_code)
    : syntax_{device.markup, is_key(op)},
      device_(&device),
      op_(op),
      letters_(control_letters(device, op, text)) {
  keep(text.first(letters_));
  text = text.subspan(letters_);
  const std::size_t end = find_string_code(text, string_code);
  add_text(text.first(end));
  keep(text.subspan(end));
}

void ShapedText::keep(TypedView codes) {
  for (const TypedCode& typed : codes) tokens_.push_back({{}, typed});
}

void ShapedText::add_text(TypedView text) {
  std::u32string run;
  const auto end_run = [&] {
    for (Cluster& cluster : visual_clusters(std::exchange(run, {})))
      tokens_.push_back({std::move(cluster)});
  };
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char32_t c = meaning_of(text[i]);
    const bool escapes = c == '\\' && syntax_.markup != Markup::kNone && i + 1 < text.size();
    const char32_t next = escapes ? meaning_of(text[i + 1]) : 0;
    const bool colours = syntax_.markup == Markup::kColoured &&
                         ((next >= '0' && next <= '9') || (next >= 'A' && next <= 'Z'));
    if (escapes && !colours && !is_control(next)) {
      run += meaning_of(text[++i]);
    } else if (is_control(c) || (c < 128 && syntax_.acts_on(static_cast<int>(c)))) {
      end_run();
      keep(text.subspan(i, escapes ? 2 : 1));
      if (escapes) ++i;
    } else {
      run += c;
    }
  }
  end_run();
}

void ShapedText::append(const ShapedText& other) {
  tokens_.insert(tokens_.end(), other.tokens_.begin(), other.tokens_.end());
}

std::set<Cluster> ShapedText::clusters() const {
  std::set<Cluster> all;
  for (const Token& token : tokens_) {
    if (!token.cluster.empty()) all.insert(token.cluster);
  }
  return all;
}

TypedText ShapedText::encode(const ClusterCodes& codes) const {
  TypedText text;
  for (const auto& [cluster, kept] : tokens_) {
    if (cluster.empty()) text.push_back(kept);
    const auto found = codes.find(cluster);
    if (found == codes.end()) continue;
    if (syntax_.acts_on(found->second)) text.push_back({.code = '\\'});
    text.push_back(
        {letters_of(cluster)[0], static_cast<std::uint8_t>(found->second), CodeOrigin::kShaped});
  }
  if (device_ != nullptr) protect_label(*device_, op_, text, letters_);
  return text;
}

int string_code_of(TypedView text, int known, const std::set<int>& in_project) {
  if (known >= 0) return known;
  const auto found = std::ranges::find_if(text, [&](const TypedCode& typed) {
    return typed.is_written_code() && in_project.contains(typed.code);
  });
  return found != text.end() ? found->code : 0;
}

}  // namespace edipc
