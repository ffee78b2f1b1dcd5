#include "backends/images/records.h"

#include <fmt/core.h>

#include "assets/formats/g16_i16.h"
#include "backends/bytecode/command.h"
#include "backends/images/adoption.h"
#include "backends/images/image.h"
#include "support/error.h"

namespace edipc {
namespace {

bool is_stored_as_compiled(const Layout& layout, ObjectKind kind) {
  if (layout.origin != LayoutOrigin::kLearnt) return true;
  const auto form = layout.records.find(kind);
  return form != layout.records.end() && form->second.as_compiled;
}

std::span<const PictureForm> picture_forms(const Layout& layout, ObjectKind kind) {
  const auto form = layout.records.find(kind);
  if (form == layout.records.end()) return {};
  return form->second.pictures;
}

Bytes framed_macro(const EntryForm& form, ByteView body) {
  Bytes record;
  if (form.macro_end == MacroEnd::kLengthBeforeBody) {
    record.resize(form.length_bytes);
    store_field(record, 0, body.size(), form.length_bytes);
  }
  append(record, body);
  append(record, form.end_mark);
  return record;
}

Bytes picture_record(std::span<const PictureForm> forms, const Sprite& sprite) {
  std::optional<Bytes> record;
  std::optional<InputError> other_shape;
  for (const PictureForm& form : forms) {
    if (!form.writes || !form.depths.contains(sprite.depth)) continue;
    if (!form.frame_counts.contains(static_cast<int>(sprite.frames.size()))) {
      other_shape.emplace(fmt::format("no adopted file shows two such pictures of {} frame{}",
                                      sprite.frames.size(), sprite.frames.size() == 1 ? "" : "s"));
      continue;
    }
    Bytes written = encode_by_form(form, sprite);
    if (record && *record != written) {
      throw InputError("the adopted files fit two forms of picture, which differ for this one");
    }
    record = std::move(written);
  }
  if (record) return std::move(*record);
  if (other_shape) throw InputError(other_shape->what());
  throw InputError(fmt::format("no adopted file shows how two {} pictures are stored",
                               sprite.depth == 1 ? "black and white" : "colour"));
}

/// Nothing if the object's own bytes serve.
std::optional<Bytes> made_record(const Device& device, const Layout& layout, const Object& object) {
  const ObjectKind kind = object.id.kind;
  if (is_macro(kind) && layout.entry.macro_end != MacroEnd::kLengthInEntry) {
    return framed_macro(layout.entry, object.bytes);
  }
  if (!is_asset(kind) || is_stored_as_compiled(layout, kind)) return std::nullopt;
  return asset_record(device, layout, kind, object.bytes);
}

}  // namespace

Records::Records(const Program& program, const Layout& layout) : made_(program.objects.size()) {
  records_.reserve(program.objects.size());
  for (const Object& object : program.objects) {
    if (!object.record.empty() && layout.origin == LayoutOrigin::kLearnt) {
      records_.emplace_back(object.record);
      continue;
    }
    try {
      std::optional<Bytes> made = made_record(*program.device, layout, object);
      Bytes& owned = made_[records_.size()];
      if (made) owned = std::move(*made);
      records_.emplace_back(made ? owned : object.bytes);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{} cannot be stored: {}", describe(object.id), error.what()),
                       std::string(kHowToLearnMore));
    }
  }
}

Bytes asset_record(const Device& device, const Layout& layout, ObjectKind kind, ByteView compiled) {
  if (is_stored_as_compiled(layout, kind)) return to_bytes(compiled);
  const std::span<const PictureForm> forms = picture_forms(layout, kind);
  if (forms.empty()) {
    throw InputError(fmt::format("no adopted file shows a {} in a format that edipc knows",
                                 names_of(kind).noun));
  }
  return picture_record(forms, decode_asset(device.format_of(kind), compiled));
}

std::optional<std::size_t> length_in_own_format(AssetFormat format, ByteView record) try {
  if (format == AssetFormat::kInstrument) {
    return has_signature(record, "I16") ? std::optional(record.size()) : std::nullopt;
  }
  if (is_g16(record)) {
    ByteReader reader(record, kDrawPrefix.size());
    read_g16_body(reader);
    return reader.offset();
  }
  const Bytes again = encode_asset(format, decode_asset(format, record)).record;
  return as_text(record).starts_with(as_text(again)) ? std::optional(again.size()) : std::nullopt;
} catch (const InputError&) {
  return std::nullopt;
}

std::optional<ReadAsset> read_asset(const Device& device, const Layout& layout, ObjectKind kind,
                                    ByteView record) {
  if (layout.origin != LayoutOrigin::kLearnt) return ReadAsset{to_bytes(record), record.size()};
  const AssetFormat format = device.format_of(kind);
  if (is_stored_as_compiled(layout, kind)) {
    const std::optional<std::size_t> length = length_in_own_format(format, record);
    if (!length) return std::nullopt;
    return ReadAsset{to_bytes(record.first(*length)), *length};
  }
  for (const PictureForm& form : picture_forms(layout, kind)) {
    try {
      const FormedPicture picture = decode_by_form(form, record);
      return ReadAsset{encode_asset(format, picture.sprite).record, picture.record_bytes};
    } catch (const InputError&) {
      // Another form may fit.
    }
  }
  return std::nullopt;
}

ByteView macro_body(const Device& device, const EntryForm& form, ByteView record) {
  ByteReader reader(record);
  if (form.macro_end == MacroEnd::kLengthBeforeBody) {
    const std::size_t length = reader.le(form.length_bytes);
    return reader.take(length);
  }
  // The mark may stand among a command's parameters, so it counts only between commands.
  while (!as_text(record).substr(reader.offset()).starts_with(as_text(form.end_mark))) {
    const std::size_t start = reader.offset();
    try {
      decode_command(device, reader);
    } catch (const InputError&) {
      reader.seek(start);
      reader.take(1);
    }
  }
  return record.first(reader.offset());
}

}  // namespace edipc
