#include "compiler/definitions/definitions.h"

#include <fmt/core.h>

#include <utility>

#include "assets/standins/standins.h"
#include "compiler/checks/wording.h"

namespace edipc {

void Definition::encode_texts_again(const Device& device) {
  const Bytes old = std::exchange(object.bytes, {});
  for (std::size_t i = 0; i < commands.size(); ++i) {
    PlacedCommand& placed = commands[i];
    const std::size_t end = i + 1 < commands.size() ? commands[i + 1].offset : old.size();
    const std::size_t start = std::exchange(placed.offset, object.bytes.size());
    if (placed.command.spec != nullptr && draws_text(placed.command.spec->op)) {
      encode_command(device, placed.command, object.bytes);
    } else {
      append(object.bytes, ByteView(old).subspan(start, end - start));
    }
  }
}

const Device& Definitions::require_device(const Place& place) const {
  if (device_ == nullptr) {
    report_.abort(place, "the source must name its display first",
                  "start it with a line such as: eDIPTFT43-A \"title\"");
  }
  return *device_;
}

Definition& Definitions::define(ObjectId id, const Place& place) {
  Definition*& slot = editable_[id];
  if (slot != nullptr && id.kind == ObjectKind::kFont) {
    report_.warn(Warning::kRedefinedFont, place,
                 fmt::format("{} is defined twice; this replaces the one {}", describe(id),
                             slot->place.file->built_in ? "of default_font.kmi"
                                                        : "at " + name_line(slot->place)),
                 "give it another number");
  }
  if (slot != nullptr) *slot = {.replaced = true};
  slot = &all_.emplace_back();
  by_id_[id] = slot;
  slot->object.id = id;
  slot->place = place;
  slot->exports = exports_;
  return *slot;
}

const Definition* Definitions::find(ObjectId id) const {
  auto found = by_id_.find(id);
  const auto empty_macro = [&] { return is_macro(id.kind) && found->second->object.bytes.empty(); };
  if (found == by_id_.end() || empty_macro()) found = by_id_.find({id.kind, id.number});
  return found != by_id_.end() ? found->second : nullptr;
}

const Definition* Definitions::find_on_any_page(ObjectKind kind, int number) const {
  const auto next = by_id_.lower_bound({kind, number});
  const bool found =
      next != by_id_.end() && next->first.kind == kind && next->first.number == number;
  return found ? next->second : nullptr;
}

Definition& Definitions::current_macro(Span span) {
  if (macro_ != nullptr) return *macro_;
  throw SourceError(span, "this command belongs to no macro",
                    "put a header such as 'Macro: 1' before it");
}

const NamedFont* Definitions::built_in_font(int number) const {
  const NamedFont* rom = device_->rom_font(number);
  return rom == nullptr && preloaded_fonts_ ? device_->default_font(number) : rom;
}

const Sprite* Definitions::font_glyphs(ObjectId id) const {
  const Definition* font = find(id);
  if (font == nullptr) {
    const NamedFont* rom = built_in_font(id.number);
    return rom != nullptr ? &standins::font(rom->standin) : nullptr;
  }
  if (!font->glyphs)
    font->glyphs = decode_asset(device_->format_of(id.kind), font->converted->asset.record);
  return &*font->glyphs;
}

Program Definitions::take_program() {
  Program program{device_, title_};
  for (Definition& definition : all_) {
    if (definition.converted) definition.object.bytes = definition.converted->asset.record;
    if (!definition.object.bytes.empty()) program.objects.push_back(std::move(definition.object));
  }
  return program;
}

}  // namespace edipc
