#include "compiler/texts/shaped_text.h"

#include <algorithm>

#include "support/unicode.h"

namespace edipc {

/// Parts a text's characters from its markup.
class ShapedText::Reader {
 public:
  Reader(ShapedText& shaped, TextSyntax syntax, const WordRule& stays_whole)
      : shaped_(shaped), syntax_(syntax), stays_whole_(stays_whole) {}

  void read(TypedView text) {
    const bool is_reordered = std::ranges::any_of(text, [](const TypedCode& typed) {
      return typed.character >= 0x590 && is_right_to_left(typed.character);
    });
    for (const TextUnit& unit : units_of(text, syntax_)) {
      const bool blinks = unit.markup == '~' || unit.markup == '@' || unit.markup == '&';
      if (unit.markup == 0) {
        line_ += unit.character;
        blinks_ += blink_;
      } else if (blinks && is_reordered) {
        // The marks follow their letters to wherever those are drawn.
        blink_ = blink_ == unit.markup ? '\0' : unit.markup;
      } else {
        end_line();
        shaped_.keep(unit.codes);
      }
    }
    end_line();
    switch_blinking(blink_);
  }

 private:
  void end_line() {
    for (const Word& word : visual_words(line_, blinks_)) {
      switch_blinking(blinks_[word.start]);
      if (!word.whole.empty() && stays_whole_(word)) {
        shaped_.add(word.whole);
        continue;
      }
      for (const Cluster& part : word.parts) shaped_.add(part);
    }
    line_.clear();
    blinks_.clear();
  }

  void switch_blinking(char wanted) {
    if (wanted == shown_blink_) return;
    for (const char mark : {shown_blink_, wanted}) {
      const TypedCode code{.code = static_cast<std::uint8_t>(mark)};
      if (mark != 0) shaped_.keep({&code, 1});
    }
    shown_blink_ = wanted;
  }

  ShapedText& shaped_;
  TextSyntax syntax_;
  const WordRule& stays_whole_;
  std::u32string line_;
  /// The mark that each character of the line stands between, or 0.
  std::string blinks_;
  char blink_ = 0;
  char shown_blink_ = 0;
};

ShapedText::ShapedText(TypedView text, TextSyntax syntax, const WordRule& stays_whole)
    : syntax_(syntax) {
  append(text, stays_whole);
}

void ShapedText::append(TypedView text, const WordRule& stays_whole) {
  Reader(*this, syntax_, stays_whole).read(text);
}

ShapedText::ShapedText(const CommandText& command, const WordRule& stays_whole)
    : syntax_(command.syntax()),
      device_(&command.device),
      op_(command.op),
      letters_(control_letters(command.device, command.op, command.typed)) {
  const TypedCode* done = command.typed.data();
  for (const TextPart& part : command.parts()) {
    keep({done, part.typed.data()});
    if (op_ == Op::kKeyboardLayout) {
      add_keyboard(part.typed);
    } else {
      Reader(*this, {syntax_.markup}, stays_whole).read(part.typed);
    }
    done = part.typed.data() + part.typed.size();
  }
  keep({done, command.typed.data() + command.typed.size()});
}

// Each character is a key by itself, and what follows a backslash is a special key.
void ShapedText::add_keyboard(TypedView layout) {
  for (const TextUnit& unit : units_of(layout, syntax_)) {
    if (unit.markup == 0 && unit.codes.size() == 1) {
      add({unit.character});
    } else {
      keep(unit.codes);
    }
  }
}

void ShapedText::keep(TypedView codes) {
  kept_.back().insert(kept_.back().end(), codes.begin(), codes.end());
}

void ShapedText::add(const Cluster& cluster) {
  if (runs_.empty() || !kept_.back().empty()) {
    runs_.emplace_back();
    kept_.emplace_back();
  }
  runs_.back().push_back(cluster);
}

std::set<Cluster> ShapedText::clusters() const {
  std::set<Cluster> all;
  for (const Run& run : runs_) all.insert(run.begin(), run.end());
  return all;
}

TypedText ShapedText::encode(const std::vector<std::vector<CodedGlyph>>& runs) const {
  TypedText text = kept_[0];
  for (std::size_t i = 0; i < runs.size(); ++i) {
    for (const auto& [letter, code] : runs[i]) {
      if (syntax_.acts_on(code)) text.push_back({.code = '\\'});
      text.push_back({letter, static_cast<std::uint8_t>(code), CodeOrigin::kShaped});
    }
    text.insert(text.end(), kept_[i + 1].begin(), kept_[i + 1].end());
  }
  if (device_ != nullptr) protect_label(*device_, op_, text, letters_);
  return text;
}

TypedText ShapedText::encode(const ClusterCodes& codes) const {
  std::vector<std::vector<CodedGlyph>> coded(runs_.size());
  for (std::size_t i = 0; i < runs_.size(); ++i) {
    for (const Cluster& cluster : runs_[i]) {
      if (const auto found = codes.find(cluster); found != codes.end())
        coded[i].push_back({letters_of(cluster)[0], found->second});
    }
  }
  return encode(coded);
}

bool is_recoded(const Glyph& glyph, int code, TypedView typed) {
  if (!glyph.is_one_cluster() || glyph.clusters[0].size() > 1) return true;
  const char32_t character = glyph.clusters[0][0];
  return character > 126 && std::ranges::none_of(typed, [&](const TypedCode& each) {
           return each.meaning() == character && each.code == code &&
                  each.origin != CodeOrigin::kUncoded;
         });
}

int string_code_of(TypedView text, int known, const std::set<int>& in_project) {
  if (known >= 0) return known;
  const auto found = std::ranges::find_if(text, [&](const TypedCode& typed) {
    return typed.is_written_code() && in_project.contains(typed.code);
  });
  return found != text.end() ? found->code : 0;
}

}  // namespace edipc
