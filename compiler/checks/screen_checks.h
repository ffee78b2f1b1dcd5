// Warns of text, keys and coordinates that cannot fit.
#pragma once

#include "backends/commands/settings.h"
#include "compiler/definitions/definitions.h"

namespace edipc {

/// Follows what commands put on the screen, as far as that is known, and warns of what cannot fit.
class ScreenChecker {
 public:
  ScreenChecker(const Definitions& definitions, Reporter& report);

  /// Starts on a macro with these settings and no known keys.
  void start(const Settings& settings, Page page);
  void check(Command command, const Place& place);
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

  /// The values that a setting can have: the known one, else any that the project gives it.
  [[nodiscard]] std::vector<int> possible(Tool tool, Role role) const;
  [[nodiscard]] bool fits_screen(const Rect& area) const;
  std::optional<TextLayout> lay_out(ByteView text, Tool tool, const Place& place);
  void check_coordinates(const Command& command, const Place& place);
  void check_text(const Command& command, const Place& place);
  void check_fit(ByteView text, Tool tool, Size room, std::string_view what, const Place& place);
  void check_glyph(const Command& command, const Place& place);
  void check_key(const Command& command, const Place& place);
  std::optional<Rect> key_area(const Command& command);
  void warn(Warning warning, const Place& place, const std::string& message);

  const Definitions& definitions_;
  Reporter& report_;
  const Device& device_;
  std::map<std::pair<Tool, Role>, std::set<int>> values_in_project_;
  std::set<std::pair<ObjectKind, int>> paged_;
  std::set<std::tuple<const SourceFile*, int, Warning>> warned_;

  Settings settings_;
  Page page_{};
  Page saved_page_{};
  bool depends_on_page_ = false;
  std::vector<Key> keys_;
};

}  // namespace edipc
