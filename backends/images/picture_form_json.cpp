// A picture form in a layout file.
#include <fmt/core.h>

#include "backends/images/learnt_json.h"
#include "support/text.h"

namespace edipc {
namespace {

constexpr auto kFigureNames = std::to_array<std::string_view>(
    {"constant", "width", "height", "frames", "row bytes", "frame bytes", "all frame bytes",
     "second frame", "packed", "packed in bit 7"});
constexpr auto kDotOrderNames =
    std::to_array<std::string_view>({"high bits left", "low bits left"});
constexpr auto kRleNames = std::to_array<std::string_view>({"never", "always", "where it pays"});
constexpr int kLongestPictureHeader = 2048;
constexpr int kLongestSide = 65535;

/// A lone constant is just its number. Else a list of `[figure, addend, byte]`.
LayoutJson readings_json(const std::vector<Reading>& readings) {
  if (readings.size() == 1 && readings[0].figure == Figure::kConstant) return readings[0].addend;
  LayoutJson list = LayoutJson::array();
  for (const Reading& reading : readings) {
    list.push_back(LayoutJson::array(
        {kFigureNames[static_cast<int>(reading.figure)], reading.addend, reading.byte}));
  }
  return list;
}

std::vector<Reading> read_readings(const JsonInput& input) {
  constexpr std::size_t kMostReadings = 256;
  if (input.json().is_number()) return {{Figure::kConstant, input.byte()}};
  std::vector<Reading> readings;
  for (const JsonInput& item : input.items(kMostReadings)) {
    const std::vector<JsonInput> parts = item.items(3);
    if (parts.size() != 3) item.refuse(R"(must be like ["width", 0, 0])");
    readings.push_back({parts[0].choice<Figure>(kFigureNames),
                        parts[1].number({-1, kLongestPictureHeader}), parts[2].number({0, 3})});
  }
  return readings;
}

Rgb565 read_colour(const JsonInput& input) {
  return static_cast<Rgb565>(input.number({0, kRgb565Count - 1}));
}

PaletteForm read_palette(const JsonInput& input, const PictureForm& form) {
  PaletteForm palette{input["offset"].size(0, kLongestPictureHeader),
                      input["entry_bytes"].size(2, 4)};
  if (palette.offset + (palette.entry_bytes << form.rows.bits) > form.header.size()) {
    input.refuse("must lie in the header");
  }
  for (const JsonInput& entry : input["entries"].items(kRgb565Count)) {
    Bytes bytes = entry["bytes"].bytes(palette.entry_bytes);
    if (bytes.size() != palette.entry_bytes) entry.refuse("is too short");
    palette.entries[read_colour(entry["rgb565"])] = std::move(bytes);
  }
  return palette;
}

}  // namespace

LayoutJson picture_form_json(const PictureForm& form) {
  LayoutJson json;
  json["writes"] = form.writes;
  json["depths"] = form.depths;
  json["frames"] = form.frame_counts;
  json["only_width"] = form.only_size.width;
  json["only_height"] = form.only_size.height;
  json["bits"] = form.rows.bits;
  json["order"] = kDotOrderNames[static_cast<int>(form.rows.order)];
  json["rle"] = kRleNames[static_cast<int>(form.rows.rle)];
  if (form.padding) json["padding"] = *form.padding;
  for (const auto& [colour, code] : form.codes) {
    json["codes"].push_back({{"rgb565", bits(colour)}, {"code", code}});
  }
  for (const auto& readings : form.header) json["header"].push_back(readings_json(readings));
  if (!form.palette) return json;
  LayoutJson& palette = json["palette"];
  palette["offset"] = form.palette->offset;
  palette["entry_bytes"] = form.palette->entry_bytes;
  for (const auto& [colour, bytes] : form.palette->entries) {
    palette["entries"].push_back({{"rgb565", bits(colour)}, {"bytes", bytes_text(bytes)}});
  }
  return json;
}

PictureForm read_picture_form(const JsonInput& input) {
  PictureForm form{.writes = input["writes"].flag()};
  for (const JsonInput& depth : input["depths"].items(2)) form.depths.insert(depth.number({1, 4}));
  for (const JsonInput& count : input["frames"].items(2))
    form.frame_counts.insert(count.number({1, 2}));
  form.only_size = {input["only_width"].number({0, kLongestSide}),
                    input["only_height"].number({0, kLongestSide})};
  form.rows = {input["bits"].number({1, 8}), input["order"].choice<DotOrder>(kDotOrderNames),
               input["rle"].choice<RleMode>(kRleNames)};
  if (8 % form.rows.bits != 0) input["bits"].refuse("must be 1, 2, 4 or 8");
  const Range codes{0, (1 << form.rows.bits) - 1};
  if (input.has("padding")) form.padding = input["padding"].number(codes);
  for (const JsonInput& entry : input.items_of("codes", kRgb565Count)) {
    form.codes[read_colour(entry["rgb565"])] = entry["code"].number(codes);
  }
  for (const JsonInput& byte : input.items_of("header", kLongestPictureHeader)) {
    form.header.push_back(read_readings(byte));
  }
  if (input.has("palette")) form.palette = read_palette(input["palette"], form);
  return form;
}

}  // namespace edipc
