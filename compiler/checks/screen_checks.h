// Warns of text, keys and coordinates that cannot fit.
#pragma once

#include "compiler/checks/covered_texts.h"

namespace edipc {

/// Follows what commands put on the screen, as far as that is known, and warns of what cannot fit.
class ScreenChecker {
 public:
  ScreenChecker(const Definitions& definitions, Reporter& report);

  /// Starts on a macro with these settings and no known keys.
  void start(const Settings& settings, Page page);
  void check(const PlacedCommand& placed, const Definition& macro);
  /// For one that no macro has.
  void check(Command command, const Place& place);
  /// For one that the macro declares, after the macro's commands.
  void check(const FieldDeclaration& field, const Definition& macro);
  /// After commands that cannot be seen.
  void forget();

  /// The definition in force on the current page.
  const Definition* find(ObjectKind kind, int number);
  [[nodiscard]] Page page() const { return page_; }
  /// Whether anything since start() would have been different on another page.
  [[nodiscard]] bool depends_on_page() const { return depends_on_page_; }

 private:
  struct Key {
    Rect area;
    int down;
    int up;
    Place place;
  };

  struct MeasuredLines {
    const Sprite* font;
    TextLayout layout;
    /// With its stored strings.
    Bytes codes;
    /// One of those differs between pages.
    bool is_translated;
  };

  /// Where a text must fit.
  struct Room {
    std::optional<Rect> area;
    std::string_view name;
    /// As in #ZB: 1 is top left, and 9 bottom right.
    int position;
  };

  /// The values that a setting can have: the known one, else any that the project gives it.
  [[nodiscard]] std::vector<int> possible(Tool tool, Role role) const;
  [[nodiscard]] bool fits_screen(const Rect& area) const;
  std::optional<MeasuredLines> lay_out(ByteView text, Tool tool, Align align, const Place& place);
  void follow_setting(const Command& command);
  void check_coordinates(const Command& command, const Place& place);
  // These give the text as it is drawn, if that is known.
  std::optional<PlacedText> check_text(const Command& command, const Place& place);
  std::optional<PlacedText> check_fit(ByteView codes, Tool tool, const Room& room,
                                      const Place& place);
  std::optional<PlacedText> check_label(const Command& command, const std::optional<Rect>& area,
                                        const Place& place);
  void check_glyph(const Command& command, const Place& place);
  void add_key(const Key& key);
  std::optional<Rect> key_area(const Command& command);
  void warn(Warning warning, const Place& place, const Complaint& complaint);
  void warn_of_overflow(const MeasuredLines& text, const Place& place, const Complaint& complaint);

  const Definitions& definitions_;
  Reporter& report_;
  const Device& device_;
  std::map<std::pair<Tool, Role>, std::set<int>> values_in_project_;
  std::set<std::pair<ObjectKind, int>> paged_;
  std::set<std::pair<LineKey, Warning>> warned_;
  /// For each line, the pages and the texts whose overflow has been told.
  std::map<LineKey, std::pair<std::set<Page>, std::set<Bytes>>> overflows_;
  /// Nothing while that warning is off.
  std::optional<CoveredTexts> covered_;

  Settings settings_;
  Page page_{};
  Page saved_page_{};
  bool depends_on_page_ = false;
  std::vector<Key> keys_;
  /// Of the command at hand; null for a host's.
  const PlacedCommand* placed_ = nullptr;
  const Definition* macro_ = nullptr;
};

}  // namespace edipc
