// Warns of a text that something drawn later in its macro covers, or that a field cuts.
#pragma once

#include <deque>

#include "backends/bytecode/settings.h"
#include "compiler/checks/wording.h"
#include "compiler/definitions/definitions.h"
#include "compiler/fields/fields.h"

namespace edipc {

/// A text on the screen.
struct PlacedText {
  const Sprite* font;
  TextLayout layout;
  Size zoom;
  /// The point about which it is turned, and its top left corner from there.
  Point anchor;
  Point corner;
  int angle;

  /// Takes a rectangle of the layout.
  [[nodiscard]] Rect on_screen(const Rect& part) const;
  [[nodiscard]] Rect box() const { return on_screen(Rect::at({}, layout.size)); }
  /// The least rectangle around each glyph's ink.
  [[nodiscard]] std::vector<Rect> ink() const;
};

/// A command as it is carried out.
struct DrawingStep {
  const Command& command;
  const Place& place;
  const Definition* macro;
  const Settings& settings;
  Page page;
  /// A key's area, if that is known.
  std::optional<Rect> key{};
  /// What the command writes, if that is known.
  std::optional<PlacedText> text{};
};

class CoveredTexts {
 public:
  CoveredTexts(const Definitions& definitions, Reporter& report);

  /// For a new start, or after commands that cannot be seen.
  void forget();
  void follow(DrawingStep step);
  /// A text wholly inside the field is meant to give way.
  void check_field(const FieldDeclaration& field, const Definition& macro, Page page);

 private:
  /// What a command paints over.
  struct Cover {
    Rect area;
    std::string_view name;
    /// An asset whose transparent dots cover nothing.
    const Definition* artwork = nullptr;
  };

  struct Written {
    PlacedText text;
    Place place;
    const Definition* macro;
    std::optional<Rect> key;
  };

  using GaugeId = std::pair<Tool, int>;

  [[nodiscard]] std::vector<Cover> covers_of(const DrawingStep& step);
  [[nodiscard]] std::optional<Cover> artwork_at(ObjectId id, Point corner,
                                                std::string_view name) const;
  [[nodiscard]] std::optional<Cover> gauge_cover(const Command& command, Page page) const;
  [[nodiscard]] bool hides(const Cover& cover, const PlacedText& text) const;
  void warn(const Written& written, const Cover& cover, const DrawingStep& step);

  const Definitions& definitions_;
  Reporter& report_;
  std::deque<Written> written_;
  /// The commands that define gauges: the last one met, and the project's only one or null.
  std::map<GaugeId, Command> gauges_;
  std::map<GaugeId, const Command*> only_gauges_;
  std::set<LineKey> warned_;
};

}  // namespace edipc
