#include "compiler/checks/covered_texts.h"

#include <algorithm>

namespace edipc {
namespace {

bool defines_gauge(Op op) { return op >= Op::kBarRight && op <= Op::kInstrument; }

/// After these, what was on the screen has been seen or put to use.
bool shows_the_screen(Op op) {
  return op == Op::kWait || op == Op::kClipSave || op == Op::kCopyArea || op == Op::kHardcopy ||
         op == Op::kOrientation || op == Op::kPowerDown;
}

Rect inked_part(const Sprite& font, const Frame& glyph) {
  Rect inked;
  for (int y = 0; y < glyph.size.height; ++y) {
    for (int x = 0; x < glyph.size.width; ++x) {
      const bool is_blank =
          font.depth == 1 ? glyph.at(x, y) == 0 : glyph.at(x, y) == font.transparent;
      if (!is_blank) inked = inked.joined_with(Rect::at({x, y}, {1, 1}));
    }
  }
  return inked;
}

bool has_opaque_dot(const Sprite& artwork, const Rect& part) {
  const Frame& frame = artwork.frames[0];
  const Rect within = part.intersection(Rect::at({}, frame.size));
  for (int y = within.top; y <= within.bottom; ++y) {
    for (int x = within.left; x <= within.right; ++x) {
      if (artwork.depth == 1 ? frame.at(x, y) != 0 : frame.at(x, y) != artwork.transparent)
        return true;
    }
  }
  return false;
}

/// The same glyphs a little aside are a shadow, or make the text bold.
bool is_same_text(const PlacedText& a, const PlacedText& b) {
  return std::ranges::equal(a.layout.glyphs, b.layout.glyphs, {}, &PlacedGlyph::code,
                            &PlacedGlyph::code);
}

}  // namespace

Rect PlacedText::on_screen(const Rect& part) const {
  return turn_about(anchor, Rect::at({corner.x + part.left, corner.y + part.top}, part.size()),
                    angle);
}

std::vector<Rect> PlacedText::ink() const {
  std::vector<Rect> inks;
  for (const PlacedGlyph& placed : layout.glyphs) {
    const Frame* glyph = font->find(placed.code);
    const Rect inked = glyph != nullptr ? inked_part(*font, *glyph) : Rect();
    if (inked.empty()) continue;
    const Point at{placed.cell.left + inked.left * zoom.width,
                   placed.cell.top + inked.top * zoom.height};
    inks.push_back(
        on_screen(Rect::at(at, {inked.width() * zoom.width, inked.height() * zoom.height})));
  }
  return inks;
}

CoveredTexts::CoveredTexts(const Definitions& definitions, Reporter& report)
    : definitions_(definitions), report_(report) {
  for (const auto& [id, definition] : definitions.by_id()) {
    for (const PlacedCommand& placed : definition->commands) {
      const Command& command = placed.command;
      if (command.spec == nullptr || !defines_gauge(command.spec->op)) continue;
      const auto [entry, added] =
          only_gauges_.try_emplace({command.spec->tool, command.get(Role::kNumber)}, &command);
      if (!added) entry->second = nullptr;
    }
  }
}

void CoveredTexts::forget() {
  written_.clear();
  gauges_.clear();
}

std::optional<CoveredTexts::Cover> CoveredTexts::artwork_at(ObjectId id, Point corner,
                                                            std::string_view name) const {
  const Definition* asset = definitions_.find(id);
  if (asset == nullptr || !asset->converted) return std::nullopt;
  return Cover{Rect::at(corner, asset->converted->asset.size), name, asset};
}

std::optional<CoveredTexts::Cover> CoveredTexts::gauge_cover(const Command& command,
                                                             Page page) const {
  const GaugeId id{command.spec->tool, command.get(Role::kNumber)};
  const Command* defined = only_gauges_.contains(id) ? only_gauges_.at(id) : nullptr;
  if (gauges_.contains(id)) defined = &gauges_.at(id);
  if (defined == nullptr) return std::nullopt;
  if (defined->spec->op != Op::kInstrument)
    return Cover{defined->area().value_or(Rect()), "bargraph"};
  if (defined->get(Role::kAngle) != 0) return std::nullopt;
  return artwork_at({ObjectKind::kInstrument, defined->get(Role::kPicture), page},
                    defined->point().value_or(Point()), "instrument");
}

std::vector<CoveredTexts::Cover> CoveredTexts::covers_of(const DrawingStep& step) {
  const Device& device = *definitions_.device();
  const Command& command = step.command;
  const Op op = command.spec->op;
  const int longest_side = std::max(device.screen.width, device.screen.height);
  const Rect area = command.area().value_or(Rect::at({}, {longest_side, longest_side}));
  const Point point = command.point().value_or(Point());
  const bool is_tft = device.colours == ColourModel::kHighColour;
  const auto is_seen = [&](Tool tool, Role role) {
    return !is_tft || step.settings[tool][role] != 0;
  };
  const bool is_text_opaque = is_tft && step.settings[Tool::kText][Role::kBackground] > 0;
  const auto is_plain = [&](Tool tool) {
    const ToolSettings& look = step.settings[tool];
    // Transparency 1 and 3 take the colour of a corner, which may be any.
    return look.zoom() == Size{1, 1} && look[Role::kAngle] <= 0 && look[Role::kMirror] <= 0 &&
           (look[Role::kTransparency] < 0 || look[Role::kTransparency] % 2 == 0);
  };

  std::optional<Cover> cover;
  if (op == Op::kClear || op == Op::kFill || op == Op::kBox) cover = {area, "area"};
  if (op == Op::kFillColour && command.get(Role::kForeground) != 0) cover = {area, "area"};
  if (op == Op::kFrameBox && is_seen(Tool::kBorder, Role::kFilling) &&
      is_seen(Tool::kBorder, Role::kBorder))
    cover = {area, "border"};
  if (op == Op::kTextInArea && is_text_opaque) cover = {area, "text's area"};
  if (step.key && (command.spec->tool == Tool::kButton || is_seen(Tool::kKey, Role::kBorder)))
    cover = {*step.key, "key"};
  if (op == Op::kPicture && is_plain(Tool::kPicture))
    cover = artwork_at({ObjectKind::kPicture, command.get(Role::kPicture), step.page}, point,
                       "picture");
  if (op == Op::kAnimationStart && is_plain(Tool::kAnimation))
    cover = artwork_at({ObjectKind::kAnimation, command[3], step.page}, point, "animation");
  if (defines_gauge(op)) gauges_[{command.spec->tool, command.get(Role::kNumber)}] = command;
  if (defines_gauge(op) || op == Op::kGaugeSet || op == Op::kGaugeRedraw)
    cover = gauge_cover(command, step.page);
  if (cover) return {*cover};

  std::vector<Cover> covers;
  if (!step.text) return covers;
  const Rect box = step.text->box();
  if (is_text_opaque && !step.key) return {{box, "text"}};
  const auto is_near = [&](const Written& other) {
    return !other.text.box().intersection(box).empty();
  };
  if (std::ranges::none_of(written_, is_near)) return covers;
  for (const Rect& ink : step.text->ink()) covers.push_back({ink, "text"});
  return covers;
}

bool CoveredTexts::hides(const Cover& cover, const PlacedText& text) const {
  if (cover.area.intersection(text.box()).empty()) return false;
  std::optional<Sprite> artwork;
  for (const Rect& ink : text.ink()) {
    const Rect shared = ink.intersection(cover.area);
    if (shared.empty()) continue;
    if (cover.artwork == nullptr) return true;
    if (!artwork) {
      artwork = decode_asset(definitions_.device()->format_of(cover.artwork->object.id.kind),
                             cover.artwork->converted->asset.record);
    }
    const Point within{shared.left - cover.area.left, shared.top - cover.area.top};
    if (has_opaque_dot(*artwork, Rect::at(within, shared.size()))) return true;
  }
  return false;
}

void CoveredTexts::warn(const Written& written, const Cover& cover, const DrawingStep& step) {
  if (!warned_.insert(line_key(written.place)).second) return;
  const std::string cause = fmt::format("the {} that #{} draws at {} covers this text", cover.name,
                                        step.command.spec->letters, name_line(step.place));
  report_.warn(Warning::kCoveredText, written.place, on_page(step.page, cause),
               "move one of them, or draw the text last");
}

void CoveredTexts::check_field(const FieldDeclaration& field, const Definition& macro, Page page) {
  const Rect& box = field.look.box;
  const auto is_inside = [&](const Rect& ink) { return ink.intersection(box) == ink; };
  for (const Written& written : written_) {
    if (written.macro != &macro || !hides({box, "field"}, written.text)) continue;
    const bool is_placeholder = std::ranges::all_of(written.text.ink(), is_inside);
    if (is_placeholder || !warned_.insert(line_key(written.place)).second) continue;
    const std::string cause = fmt::format("writing the field {} of {} erases a part of this text",
                                          field.name, name_line(field.place));
    report_.warn(Warning::kCoveredText, written.place, on_page(page, cause), "move one of them");
  }
}

void CoveredTexts::follow(DrawingStep step) {
  constexpr std::size_t kMostTexts = 100;
  if (step.command.spec->op == Op::kSet) return;
  if (shows_the_screen(step.command.spec->op)) written_.clear();
  for (const Cover& cover : covers_of(step)) {
    std::erase_if(written_, [&](const Written& written) {
      // A key in the very place of another replaces it.
      if (step.key && written.key == step.key) return true;
      if (written.macro != step.macro || !hides(cover, written.text)) return false;
      if (step.text && is_same_text(*step.text, written.text)) return true;
      warn(written, cover, step);
      return true;
    });
  }
  if (!step.text) return;
  if (written_.size() == kMostTexts) written_.pop_front();
  written_.push_back({std::move(*step.text), step.place, step.macro, step.key});
}

}  // namespace edipc
