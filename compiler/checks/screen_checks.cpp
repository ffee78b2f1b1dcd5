#include "compiler/checks/screen_checks.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/definitions/definitions.h"
#include "support/text.h"

namespace edipc {
namespace {

Align alignment_for(Op op) {
  if (op == Op::kTextCentre) return Align::kCentre;
  return op == Op::kTextRight ? Align::kRight : Align::kLeft;
}

}  // namespace

ScreenChecker::ScreenChecker(const Definitions& definitions, Reporter& report)
    : definitions_(definitions), report_(report), device_(*definitions.device()) {
  for (const auto& [id, definition] : definitions.by_id()) {
    if (id.page != Page{}) paged_.emplace(id.kind, id.number);
    for (const PlacedCommand& placed : definition->commands) {
      const Command& command = placed.command;
      if (command.spec == nullptr) continue;
      for (const Role role : {Role::kAngle, Role::kStringCode}) {
        if (const auto value = command.find(role))
          values_in_project_[{command.spec->tool, role}].insert(*value);
      }
    }
  }
  if (report.is_on(Warning::kCoveredText)) covered_.emplace(definitions, report);
}

void ScreenChecker::start(const Settings& settings, Page page) {
  forget();
  settings_ = settings;
  page_ = page;
  saved_page_ = page;
  depends_on_page_ = false;
}

void ScreenChecker::forget() {
  settings_ = Settings::unknown();
  keys_.clear();
  if (covered_) covered_->forget();
}

const Definition* ScreenChecker::find(ObjectKind kind, int number) {
  depends_on_page_ |= paged_.contains({kind, number});
  return definitions_.find({kind, number, page_});
}

void ScreenChecker::warn(Warning warning, const Place& place, const Complaint& complaint) {
  if (!warned_.emplace(line_key(place), warning).second) return;
  report_.warn(warning, place, on_page(page_, complaint.cause), complaint.remedy);
}

// Each page with words of its own is named, so that one build tells every translator.
void ScreenChecker::warn_of_overflow(const MeasuredLines& text, const Place& place,
                                     const Complaint& complaint) {
  auto& [pages, texts] = overflows_[line_key(place)];
  const Bytes sized = to_bytes(fmt::format("{} {}", text.layout.size.width, as_text(text.codes)));
  if (!pages.insert(page_).second || !texts.insert(sized).second) return;
  const std::string& language = definitions_.language_of(page_).name;
  const bool is_translated = !language.empty() && text.is_translated;
  const std::string cause = fmt::format(
      "this text{} is {}x{} dots and {}", is_translated ? fmt::format(" in {}", language) : "",
      text.layout.size.width, text.layout.size.height, complaint.cause);
  report_.warn(Warning::kTextOverflow, place, on_page(page_, cause), complaint.remedy);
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

void ScreenChecker::check(const PlacedCommand& placed, const Definition& macro) {
  placed_ = &placed;
  macro_ = &macro;
  check(placed.command, placed.place);
  placed_ = nullptr;
  macro_ = nullptr;
}

void ScreenChecker::check(Command command, const Place& place) {
  check_coordinates(command, place);
  const int turn = settings_[Tool::kDisplay][Role::kAngle];
  if (turn != Settings::kUnknown || possible(Tool::kDisplay, Role::kAngle).size() == 1)
    command.clamp_to(turned(device_.screen, std::max(turn, 0)));
  follow_setting(command);

  const Op op = command.spec->op;
  DrawingStep step{command, place, macro_, settings_, page_};
  if (op == Op::kTextLeft || op == Op::kTextCentre || op == Op::kTextRight)
    step.text = check_text(command, place);
  if (op == Op::kTextInArea) {
    const Room room{command.area(), "area", command.get(Role::kType)};
    step.text = check_fit(command.tail, Tool::kText, room, place);
  }
  if (is_key(op)) {
    step.key = key_area(command);
    step.text = check_label(command, step.key, place);
    if (step.key)
      add_key({*step.key, command.get(Role::kDownCode), command.get(Role::kUpCode), place});
  }
  if (op == Op::kDefineGlyph) check_glyph(command, place);
  if (covered_) covered_->follow(std::move(step));
}

void ScreenChecker::check(const FieldDeclaration& field, const Definition& macro) {
  if (covered_) covered_->check_field(field, macro, page_);
}

void ScreenChecker::follow_setting(const Command& command) {
  const Op op = command.spec->op;
  if (op == Op::kSet || op == Op::kOrientation) {
    settings_.apply(device_, command);
    if (const auto page = command.find(Role::kPage)) page_ = static_cast<Page>(*page % kPageCount);
  }
  if (op == Op::kSavePage) saved_page_ = page_;
  if (op == Op::kRestorePage) page_ = saved_page_;
  if (op == Op::kTouchDelete) {
    const int code = command[0];
    std::erase_if(keys_,
                  [&](const Key& key) { return code == 0 || key.down == code || key.up == code; });
  }
  if (op == Op::kTouchDeleteAt) {
    const Point point = command.point().value_or(Point());
    std::erase_if(keys_, [&](const Key& key) { return key.area.contains(point); });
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
         {fmt::format("{},{} is off the screen, which ends at {},{}", point.x, point.y,
                      screen.width - 1, screen.height - 1)});
  };
  for (int n = 0; const auto point = command.point(n); ++n) check_point(*point);
  for (std::size_t i = command.spec->fixed_count(); i < command.numbers.size(); ++i) {
    check_point(command.spec->op == Op::kGraphX ? Point{0, command[i]} : Point{command[i], 0});
  }
}

std::optional<ScreenChecker::MeasuredLines> ScreenChecker::lay_out(ByteView text, Tool tool,
                                                                   Align align,
                                                                   const Place& place) {
  // An unknown string code is surely the project's if it has just one, and that is no letter.
  const std::vector<int> codes = possible(Tool::kGeneral, Role::kStringCode);
  const bool sure = codes.size() == 1 || (codes.size() == 2 && codes[1] < ' ');
  if (!sure && std::ranges::find_first_of(text, codes) != text.end()) return std::nullopt;
  bool is_translated = false;
  Bytes expanded = expand_strings(text, sure ? codes.back() : 0, [&](int number) {
    const Definition* string = find(ObjectKind::kString, number);
    const bool is_paged = paged_.contains({ObjectKind::kString, number});
    is_translated |= is_paged;
    if (string == nullptr && !is_paged)
      warn(Warning::kUndefinedString, place, {fmt::format("string {} is never defined", number)});
    return string != nullptr ? ByteView(string->object.bytes) : ByteView();
  });

  int number = settings_[tool][Role::kFont];
  if (number == Settings::kUnknown && placed_ != nullptr)
    number = placed_->assumed_font.value_or(number);
  if (number == Settings::kUnknown) return std::nullopt;
  const bool own = find(ObjectKind::kFont, number) != nullptr;
  const Sprite* font = definitions_.font_glyphs({ObjectKind::kFont, number, page_});
  // The widths of the KIT320F's proportional fonts are not all known.
  if (font == nullptr || (!own && !font->equally_wide() && device_.default_font(number) == nullptr))
    return std::nullopt;
  TextLayout layout = lay_out_text(expanded, *font, settings_[tool].text_style(device_), align);
  if (own && !layout.missing.empty()) {
    const std::uint8_t code = layout.missing[0];
    std::string cause = fmt::format("font {} has no character {}", number, code);
    if (code >= ' ' && code <= '~') cause += fmt::format(" ('{}')", static_cast<char>(code));
    warn(Warning::kMissingCharacter, place, {cause});
  }
  return MeasuredLines{font, std::move(layout), std::move(expanded), is_translated};
}

std::optional<PlacedText> ScreenChecker::check_text(const Command& command, const Place& place) {
  const Align align = alignment_for(command.spec->op);
  std::optional<MeasuredLines> text = lay_out(command.tail, Tool::kText, align, place);
  const Point anchor = command.point().value_or(Point());
  if (!text || !fits_screen(Rect::at(anchor, {1, 1}))) return std::nullopt;
  const Point corner{aligned_left(text->layout.size.width, align), 0};
  const Rect box = Rect::at(corner, text->layout.size);
  const std::vector<int> angles = possible(Tool::kText, Role::kAngle);
  const auto fits = [&](int angle) { return fits_screen(turn_about(anchor, box, angle)); };
  if (std::ranges::none_of(angles, fits)) warn_of_overflow(*text, place, {"leaves the screen"});
  if (angles.size() > 1) return std::nullopt;
  const Size zoom = settings_[Tool::kText].zoom();
  return PlacedText{text->font, std::move(text->layout), zoom, anchor, corner, angles[0]};
}

std::optional<PlacedText> ScreenChecker::check_fit(ByteView codes, Tool tool, const Room& room,
                                                   const Place& place) {
  const int column = (room.position + 8) % 3;
  const int row = (room.position + 8) / 3 % 3;
  std::optional<MeasuredLines> text = lay_out(codes, tool, static_cast<Align>(column), place);
  if (!text || text->layout.glyphs.empty() || !room.area) return std::nullopt;
  const Size space = room.area->size();
  const Size size = text->layout.size;
  const std::vector<int> angles = possible(tool, Role::kAngle);
  const auto fits = [&](int angle) {
    return turned(size, angle).width <= space.width && turned(size, angle).height <= space.height;
  };
  if (std::ranges::none_of(angles, fits)) {
    Complaint complaint{
        fmt::format("does not fit its {} of {}x{}", room.name, space.width, space.height)};
    if (placed_ != nullptr && placed_->wraps) {
      complaint.remedy = size.width > space.width
                             ? "shorten its longest word, or put a soft hyphen (U+00AD) into it"
                             : "shorten it, or make room for one more line";
    } else if (placed_ != nullptr && 2 * size.height <= space.height) {
      complaint.remedy = "'Wrap: 1' before it breaks it into lines";
    }
    warn_of_overflow(*text, place, complaint);
  }
  if (angles != std::vector{0}) return std::nullopt;
  const Point corner{(space.width - size.width) * column / 2,
                     (space.height - size.height) * row / 2};
  const Point anchor{room.area->left, room.area->top};
  return PlacedText{text->font, std::move(text->layout), settings_[tool].zoom(), anchor, corner, 0};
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
  warn(Warning::kGlyphSize, place,
       {fmt::format(
           "this glyph has {} bytes, but the display takes {}, and so misreads what follows",
           command.tail.size(), join_words(sizes, "or"))});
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

std::optional<PlacedText> ScreenChecker::check_label(const Command& command,
                                                     const std::optional<Rect>& area,
                                                     const Place& place) {
  constexpr int kMiddleLeft = 4;
  ByteView text = command.tail;
  if (command.spec->op == Op::kMenuKey) {
    text = text.first(std::ranges::find(text, '|') - text.begin());
    if (device_.markup != Markup::kColoured && !text.empty()) text = text.subspan(1);
  }
  const KeyLabel label = parse_key_label(text, device_.markup);
  const Room room{area, "key", kMiddleLeft + static_cast<int>(label.align)};
  std::optional<PlacedText> normal = check_fit(label.normal, Tool::kLabel, room, place);
  if (label.selected != label.normal) check_fit(label.selected, Tool::kLabel, room, place);
  return normal;
}

void ScreenChecker::add_key(const Key& key) {
  // A key in the very place of another replaces it, and keys may share their outline.
  std::erase_if(keys_, [&](const Key& other) { return other.area == key.area; });
  // Keys that differ when they are pressed may well end alike when they are let go.
  const auto code_of = [](const Key& each) { return each.down != 0 ? each.down : each.up; };
  for (const Key& other : keys_) {
    const Rect shared = other.area.intersection(key.area);
    if (shared.width() >= 2 && shared.height() >= 2) {
      warn(Warning::kOverlappingKeys, key.place,
           {fmt::format("this key overlaps the one at {}", name_line(other.place))});
    }
    if (code_of(key) != 0 && code_of(key) == code_of(other)) {
      warn(Warning::kSharedKeyCode, key.place,
           {fmt::format("this key has the same code, {}, as the one at {}", code_of(key),
                        name_line(other.place)),
            "give each its own code, or delete the other screen's keys first with #AL 0,0"});
    }
  }
  if (keys_.size() < device_.touch_areas) keys_.push_back(key);
}

}  // namespace edipc
