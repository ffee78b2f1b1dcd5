// All that a source has defined so far.
//
// A *definition* is one macro, string or asset under its kind, number and page. A page *has* the
// definition of its own, or else page 0's, just as the display looks objects up. A macro keeps each
// command with its place and its typed text, so that later steps can check and rewrite it. An asset
// starts as a *conversion* that has not run, and is converted when something first needs its dots.
#pragma once

#include <deque>

#include "compiler/definitions/definition.h"
#include "compiler/reporter.h"
#include "compiler/texts/row_numbers.h"

namespace edipc {

/// Owns the display's name and all that the source defines for it. The checks and the exports get
/// it as const.
class Definitions {
 public:
  /// Each definition keeps a copy of `exports` as they are at its start.
  Definitions(const ExportSettings& exports, AssetCache& cache, Reporter& report)
      : exports_(exports), cache_(cache), report_(report) {}

  void set_device(const Device& device) { device_ = &device; }
  /// The project will not replace the display's flash, so the fonts that it came with are there.
  void rely_on_preloaded_fonts() { preloaded_fonts_ = true; }
  /// One that needs no definition.
  [[nodiscard]] const NamedFont* built_in_font(int number) const;
  void set_title(Bytes title) { title_ = std::move(title); }
  /// Null until the source names its display.
  [[nodiscard]] const Device* device() const { return device_; }
  /// Stops the build if it has not.
  [[nodiscard]] const Device& require_device(const Place& place) const;

  /// Starts a definition, which replaces an earlier one of the same number and page.
  Definition& define(ObjectId id, const Place& place);
  /// The one with exactly this number and page.
  Definition& edit(ObjectId id) { return *editable_.at(id); }
  void declare(HostText text) { host_texts_.push_back(std::move(text)); }
  [[nodiscard]] const std::vector<HostText>& host_texts() const { return host_texts_; }
  void set_language(Page page, Language language) {
    languages_[number_of(page)] = std::move(language);
  }
  [[nodiscard]] const Language& language_of(Page page) const { return languages_[number_of(page)]; }
  /// It is for the checks to say, since a font for that code page would show the text as meant.
  void doubt_code_page(CodePageDoubt doubt) { code_page_doubts_.push_back(std::move(doubt)); }
  [[nodiscard]] const std::vector<CodePageDoubt>& code_page_doubts() const {
    return code_page_doubts_;
  }
  RowNumbers& row_numbers() { return row_numbers_; }
  /// The definition that the display would use: the page's own, else page 0's.
  [[nodiscard]] const Definition* find(ObjectId id) const;
  /// The one of that number on its lowest page.
  [[nodiscard]] const Definition* find_on_any_page(ObjectKind kind, int number) const;
  /// With those that were replaced, which are empty.
  [[nodiscard]] const std::deque<Definition>& in_source_order() const { return all_; }
  [[nodiscard]] const std::map<ObjectId, const Definition*>& by_id() const { return by_id_; }

  /// Commands go to this macro from now on.
  void begin_macro(Definition& macro) { macro_ = &macro; }
  /// Commands go to a macro that is not stored, as after a faulty header.
  void begin_unstored_macro() { macro_ = &unstored_; }
  /// Throws SourceError before the first macro header.
  Definition& current_macro(Span span);

  /// Converts one asset at once. If that fails, it reports why and throws AlreadyReported.
  const ConvertedAsset& convert_now(ObjectId id);
  /// Converts the assets that pass `wanted` in parallel, and reports in source order.
  void convert_all(const std::function<bool(const Definition&)>& wanted);
  /// The project's font, which must be converted, else the stand-in for one in ROM, else null.
  [[nodiscard]] const Sprite* font_glyphs(ObjectId id) const;

  /// Moves the bytes out. Every asset must be converted.
  Program take_program();

 private:
  void convert(const std::vector<Definition*>& pending);

  const ExportSettings& exports_;
  AssetCache& cache_;
  Reporter& report_;
  const Device* device_ = nullptr;
  Bytes title_;
  bool preloaded_fonts_ = false;
  std::deque<Definition> all_;
  std::map<ObjectId, const Definition*> by_id_;
  std::map<ObjectId, Definition*> editable_;
  Definition* macro_ = nullptr;
  Definition unstored_;
  std::vector<HostText> host_texts_;
  std::array<Language, kPageCount> languages_;
  RowNumbers row_numbers_;
  std::vector<CodePageDoubt> code_page_doubts_;
};

}  // namespace edipc
