#include "compiler/checks/screen_checks.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/definitions/definitions.h"
#include "support/text.h"

namespace edipc {

ScreenChecker::ScreenChecker(const Definitions& definitions, Reporter& report)
    : definitions_(definitions), report_(report), device_(*definitions.device()) {
  for (const auto& [id, definition] : definitions.by_id()) {
    if (id.page != Page{}) paged_.emplace(id.kind, id.number);
    for (const auto& [command, place, offset, typed] : definition->commands) {
      if (command.spec == nullptr) continue;
      for (const Role role : {Role::kAngle, Role::kStringCode}) {
        if (const auto value = command.find(role))
          values_in_project_[{command.spec->tool, role}].insert(*value);
      }
    }
  }
}

void ScreenChecker::start(const Settings& settings, Page page) {
  settings_ = settings;
  page_ = saved_page_ = page;
  depends_on_page_ = false;
  keys_.clear();
}

void ScreenChecker::forget() {
  settings_ = Settings::unknown();
  keys_.clear();
}

const Definition* ScreenChecker::find(ObjectKind kind, int number) {
  depends_on_page_ |= paged_.contains({kind, number});
  return definitions_.find({kind, number, page_});
}

void ScreenChecker::warn(Warning warning, const Place& place, const std::string& message) {
  if (!warned_.emplace(place.file, place.line, warning).second) return;
  report_.warn(
      warning, place,
      page_ == Page{} ? message : fmt::format("on page {}, {}", number_of(page_), message));
}

std::vector<int> ScreenChecker::possible(Tool tool, Role role) const {
  if (settings_[tool][role] != Settings::kUnknown) return {settings_[tool][role]};
  std::vector<int> values{0};
  if (const auto used = values_in_project_.find({tool, role}); used != values_in_project_.end()) {
    std::ranges::copy_if(used->second, std::back_inserter(values),
                         [](int value) { return value != 0; });
  }
  return values;
}

bool ScreenChecker::fits_screen(const Rect& area) const {
  const auto fits = [&](int angle) {
    return area.intersection(Rect::at({}, turned(device_.screen, angle))) == area;
  };
  if (area.empty()) return true;
  const int known = settings_[Tool::kDisplay][Role::kAngle];
  if (known != Settings::kUnknown) return fits(known);
  return fits(0) || std::ranges::any_of(possible(Tool::kDisplay, Role::kAngle), fits);
}

void ScreenChecker::check(Command command, const Place& place) {
  const auto forget_keys = [&](const auto& test) { std::erase_if(keys_, test); };
  check_coordinates(command, place);
  const int turn = settings_[Tool::kDisplay][Role::kAngle];
  if (turn != Settings::kUnknown || possible(Tool::kDisplay, Role::kAngle).size() == 1)
    command.clamp_to(turned(device_.screen, std::max(turn, 0)));
  switch (command.spec->op) {
    case Op::kSet:
    case Op::kOrientation:
      settings_.apply(device_, command);
      if (const auto page = command.find(Role::kPage))
        page_ = static_cast<Page>(*page % kPageCount);
      break;
    case Op::kSavePage:
      saved_page_ = page_;
      break;
    case Op::kRestorePage:
      page_ = saved_page_;
      break;
    case Op::kTextLeft:
    case Op::kTextCentre:
    case Op::kTextRight:
      check_text(command, place);
      break;
    case Op::kTextInArea:
      check_fit(command.tail, Tool::kText, command.area()->size(), "area", place);
      break;
    case Op::kKey:
    case Op::kSwitch:
    case Op::kMenuKey:
      check_key(command, place);
      break;
    case Op::kDefineGlyph:
      check_glyph(command, place);
      break;
    case Op::kTouchDelete:
      forget_keys([code = command[0]](const Key& key) {
        return code == 0 || key.down == code || key.up == code;
      });
      break;
    case Op::kTouchDeleteAt:
      forget_keys([&](const Key& key) { return key.area.contains(*command.point()); });
      break;
    default:
      break;
  }
}

void ScreenChecker::check_coordinates(const Command& command, const Place& place) {
  const auto check_point = [&](Point point) {
    // The screen's width or height is what many write for its edge, and the display takes it so.
    const auto pulled_in = [](int value) { return value > 0 ? value - 1 : value; };
    if (fits_screen(Rect::at({pulled_in(point.x), pulled_in(point.y)}, {1, 1}))) return;
    const Size screen =
        turned(device_.screen, std::max(settings_[Tool::kDisplay][Role::kAngle], 0));
    warn(Warning::kOffScreen, place,
         fmt::format("{},{} is off the screen, which ends at {},{}", point.x, point.y,
                     screen.width - 1, screen.height - 1));
  };
  for (int n = 0; const auto point = command.point(n); ++n) check_point(*point);
  for (std::size_t i = command.spec->fixed_count(); i < command.numbers.size(); ++i) {
    check_point(command.spec->op == Op::kGraphX ? Point{0, command[i]} : Point{command[i], 0});
  }
}

std::optional<TextLayout> ScreenChecker::lay_out(ByteView text, Tool tool, const Place& place) {
  // An unknown string code is surely the project's if it has just one, and that is no letter.
  const std::vector<int> codes = possible(Tool::kGeneral, Role::kStringCode);
  const bool sure = codes.size() == 1 || (codes.size() == 2 && codes[1] < ' ');
  if (!sure && std::ranges::find_first_of(text, codes) != text.end()) return std::nullopt;
  const Bytes expanded = expand_strings(text, sure ? codes.back() : 0, [&](int number) {
    const Definition* string = find(ObjectKind::kString, number);
    if (string == nullptr && !paged_.contains({ObjectKind::kString, number})) {
      warn(Warning::kUndefinedString, place, fmt::format("string {} is never defined", number));
    }
    return string != nullptr ? ByteView(string->object.bytes) : ByteView();
  });

  const int number = settings_[tool][Role::kFont];
  if (number == Settings::kUnknown) return std::nullopt;
  const bool own = find(ObjectKind::kFont, number) != nullptr;
  const Sprite* font = definitions_.font_glyphs({ObjectKind::kFont, number, page_});
  // The widths of the KIT320F's proportional fonts are not all known.
  if (font == nullptr || (!own && !font->equally_wide() && device_.default_font(number) == nullptr))
    return std::nullopt;
  TextLayout layout = lay_out_text(expanded, *font, settings_[tool].text_style(device_));
  if (own && !layout.missing.empty()) {
    const std::uint8_t code = layout.missing[0];
    warn(Warning::kMissingCharacter, place,
         fmt::format(
             "font {} has no character {}{}", number, code,
             code >= ' ' && code <= '~' ? fmt::format(" ('{}')", static_cast<char>(code)) : ""));
  }
  return layout;
}

void ScreenChecker::check_text(const Command& command, const Place& place) {
  const std::optional<TextLayout> layout = lay_out(command.tail, Tool::kText, place);
  const Point anchor = *command.point();
  if (!layout || !fits_screen(Rect::at(anchor, {1, 1}))) return;
  const Op op = command.spec->op;
  const Align align = op == Op::kTextLeft     ? Align::kLeft
                      : op == Op::kTextCentre ? Align::kCentre
                                              : Align::kRight;
  const Rect box = Rect::at({aligned_left(layout->size.width, align), 0}, layout->size);
  const auto fits = [&](int angle) { return fits_screen(turn_about(anchor, box, angle)); };
  if (std::ranges::any_of(possible(Tool::kText, Role::kAngle), fits)) return;
  warn(Warning::kTextOverflow, place,
       fmt::format("this text is {}x{} dots and leaves the screen", layout->size.width,
                   layout->size.height));
}

void ScreenChecker::check_fit(ByteView text, Tool tool, Size room, std::string_view what,
                              const Place& place) {
  const std::optional<TextLayout> layout = lay_out(text, tool, place);
  const auto fits = [&](int angle) {
    const Size size = turned(layout->size, angle);
    return size.width <= room.width && size.height <= room.height;
  };
  if (!layout || layout->glyphs.empty() || std::ranges::any_of(possible(tool, Role::kAngle), fits))
    return;
  warn(Warning::kTextOverflow, place,
       fmt::format("this text is {}x{} dots and does not fit its {} of {}x{}", layout->size.width,
                   layout->size.height, what, room.width, room.height));
}

void ScreenChecker::check_glyph(const Command& command, const Place& place) {
  const int chosen = settings_[Tool::kText][Role::kFont];
  std::vector<std::string> sizes;
  for (const NamedFont& font : device_.rom_fonts) {
    if (chosen != Settings::kUnknown && chosen != font.number) continue;
    const Size cell = definitions_.font_glyphs({ObjectKind::kFont, font.number})->extent();
    const std::size_t bytes = row_bytes(cell.height, 1) * cell.width;
    if (bytes == command.tail.size()) return;
    sizes.push_back(fmt::format("{} in font {}", bytes, font.number));
  }
  if (sizes.empty()) return;
  warn(
      Warning::kGlyphSize, place,
      fmt::format("this glyph has {} bytes, but the display takes {}, and so misreads what follows",
                  command.tail.size(), join_words(sizes, "or")));
}

std::optional<Rect> ScreenChecker::key_area(const Command& command) {
  if (command.spec->tool != Tool::kButton) return command.area();
  const std::optional<int> picture = command.find(Role::kPicture);
  const ToolSettings& look = settings_[picture ? Tool::kPicture : Tool::kButton];
  const Definition* asset = picture ? find(ObjectKind::kPicture, *picture)
                                    : find(ObjectKind::kButton, look[Role::kButton]);
  if (asset == nullptr || look[Role::kZoomX] == Settings::kUnknown) return std::nullopt;
  const Size size = asset->converted->asset.size;
  return Rect::at(*command.point(),
                  turned({size.width * look.zoom().width, size.height * look.zoom().height},
                         std::max(look[Role::kAngle], 0)));
}

void ScreenChecker::check_key(const Command& command, const Place& place) {
  const std::optional<Rect> area = key_area(command);
  ByteView text = command.tail;
  if (command.spec->op == Op::kMenuKey) {
    text = text.first(std::ranges::find(text, '|') - text.begin());
    if (device_.markup != Markup::kColoured && !text.empty()) text = text.subspan(1);
  }
  const KeyLabel label = parse_key_label(text, device_.markup);
  const Size room = area ? area->size() : Size{INT32_MAX, INT32_MAX};
  check_fit(label.normal, Tool::kLabel, room, "key", place);
  if (label.selected != label.normal) check_fit(label.selected, Tool::kLabel, room, "key", place);
  if (!area) return;

  // A key in the very place of another replaces it, and keys may share their outline.
  std::erase_if(keys_, [&](const Key& key) { return key.area == *area; });
  for (const Key& other : keys_) {
    const Rect shared = other.area.intersection(*area);
    if (shared.width() < 2 || shared.height() < 2) continue;
    const SourceLocation where = other.place.location();
    warn(Warning::kOverlappingKeys, place,
         fmt::format("this key overlaps the one at {}:{}", where.file, where.line));
    break;
  }
  if (keys_.size() < device_.touch_areas) {
    keys_.push_back({*area, command.get(Role::kDownCode), command.get(Role::kUpCode), place});
  }
}

}  // namespace edipc
