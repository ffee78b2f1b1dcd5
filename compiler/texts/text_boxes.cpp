#include "compiler/texts/text_boxes.h"

#include <algorithm>

#include "compiler/texts/line_filling.h"
#include "compiler/values/font_measures.h"

namespace edipc {

TextBox::TextBox(const std::vector<const TextUse*>& own, const TextUses& all,
                 const Definitions& definitions, FontSlots& slots)
    : all_(all), definitions_(definitions), slots_(slots) {
  // What its callers set says more than a start in the middle.
  std::ranges::copy_if(own, std::back_inserter(uses_), [](auto* use) { return !use->incidental; });
  if (uses_.empty()) uses_ = own;
  const Tool tool = uses_[0]->tool;
  for (const TextUse* use : uses_) {
    if (use->font != Settings::kUnknown) {
      fonts_.insert(use->font);
      is_font_assumed_ = false;
    } else if (all.left_fonts.contains(tool)) {
      fonts_.insert(all.left_fonts.at(tool).begin(), all.left_fonts.at(tool).end());
    }
  }
  std::erase_if(fonts_, [&](int number) {
    return std::ranges::none_of(all.pages, [&](Page page) {
      return is_usable({ObjectKind::kFont, number, page});
    });
  });

  const Device& device = *definitions.device();
  ToolSettings look;
  for (const Role role : {Role::kZoomX, Role::kZoomY, Role::kMarginX, Role::kMarginY,
                          Role::kLineGap, Role::kSpaceWidth})
    look.set(role, setting(tool, role));
  style_ = look.text_style(device);
  const Command& command = uses_[0]->command->command;
  size_ = size_of(command);
  if (size_) size_ = turned(*size_, setting(tool, Role::kAngle));
  if (is_key(command.spec->op)) inset_ = device.colours == ColourModel::kHighColour ? 3 : 4;
}

// Of several values the greatest makes the widest text. Of several angles, upright is likeliest.
int TextBox::setting(Tool tool, Role role) const {
  const std::pair key(tool, role);
  std::set<int> values;
  for (const TextUse* use : uses_) {
    if (use->sizes.contains(key)) {
      values.insert(use->sizes.at(key));
    } else if (all_.left_sizes.contains(key)) {
      values.insert(all_.left_sizes.at(key).begin(), all_.left_sizes.at(key).end());
    }
  }
  if (values.empty()) return 0;
  return role == Role::kAngle ? *values.begin() : *values.rbegin();
}

std::optional<Size> TextBox::size_of(const Command& command) const {
  if (command.spec->tool != Tool::kButton) {
    const std::optional<Rect> area = command.area();
    return area ? std::optional(area->size()) : std::nullopt;
  }
  const std::optional<int> picture = command.find(Role::kPicture);
  const Tool tool = picture ? Tool::kPicture : Tool::kButton;
  const ObjectId id = picture ? ObjectId{ObjectKind::kPicture, *picture}
                              : ObjectId{ObjectKind::kButton, setting(tool, Role::kButton)};
  const Definition* asset = definitions_.find(id);
  if (asset == nullptr || !asset->converted) return std::nullopt;
  const Size size = asset->converted->asset.size;
  return turned({size.width * std::max(setting(tool, Role::kZoomX), 1),
                 size.height * std::max(setting(tool, Role::kZoomY), 1)},
                setting(tool, Role::kAngle));
}

bool TextBox::is_usable(ObjectId font) const {
  const Definition* own = definitions_.find(font);
  if (own == nullptr) return definitions_.built_in_font(font.number) != nullptr;
  return own->text_font ? slots_.all().contains(font) : own->converted != nullptr;
}

std::string TextBox::obstacle() const {
  if (!size_) return "the size of its key is not known";
  return fonts_.empty() ? "no macro chooses a font of this project for it" : "";
}

std::optional<int> TextBox::assumed_font() const {
  if (!is_font_assumed_ || fonts_.size() != 1) return std::nullopt;
  return *fonts_.begin();
}

// Without the margins, which a line has only once.
Size TextBox::measure(TypedView text, ObjectId font) const {
  TextStyle style = style_;
  style.margin = {};
  if (!slots_.all().contains(font))
    return lay_out_text(codes_of(text), *definitions_.font_glyphs(font), style).size;
  ClusterPainter& painter = slots_.definition_of(font).text_font->painter;
  const ShapedText shaped(text, {style.markup},
                          slots_.rule_for({font.page}, Syllables::kKeepInWords));
  const Reach line = painter.line();
  const auto image_of = [&](const Cluster& cluster) { return slots_.image_of(font, cluster); };
  const int least_width = painter.is_monospaced() ? widest_cell(image_of) : 0;
  return measure_shaped(shaped, {image_of, least_width, line.above + line.below}, style);
}

TypedText TextBox::wrap(TypedView text, const std::set<Page>& pages) const {
  std::vector<ObjectId> fonts;
  for (const int number : fonts_) {
    for (const Page page : pages) {
      if (is_usable({ObjectKind::kFont, number, page}))
        fonts.push_back({ObjectKind::kFont, number, page});
    }
  }
  const auto largest = [&](TypedView part) {
    Size most;
    for (const ObjectId font : fonts) {
      const Size size = measure(part, font);
      most = {std::max(most.width, size.width), std::max(most.height, size.height)};
    }
    return most;
  };
  const Size box = size_.value_or(Size{});
  LineRoom room{.width = box.width - 2 * (style_.margin.width + inset_),
                .measure = [&](TypedView part) { return part.empty() ? 0 : largest(part).width; }};
  room.reorders =
      std::ranges::any_of(fonts, [&](ObjectId id) { return slots_.all().contains(id); });
  TypedText wrapped = fill_lines(text, {style_.markup}, room);
  if (inset_ == 0 || largest(wrapped).height <= box.height) return wrapped;
  // Better up to the border than over it.
  room.width += 2 * inset_;
  return fill_lines(text, {style_.markup}, room);
}

}  // namespace edipc
