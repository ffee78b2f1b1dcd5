#include <fmt/core.h>

#include <charconv>

#include "backends/images/upload.h"
#include "support/error.h"

namespace edipc {
namespace {

constexpr std::size_t kLongestPreamble = 1024;
constexpr std::string_view kProgress = "\033BA";
constexpr std::string_view kFigures = "#TP";

[[noreturn]] void damaged(std::size_t offset, std::string_view cause) {
  throw InputError(fmt::format("the file is damaged at offset {}: {}", offset, cause),
                   "build it again, or get a fresh copy");
}

/// Finds the device and the title, and gives the offset after them.
std::size_t read_heading(Upload& upload) {
  const std::string_view text = as_text(upload.bytes).substr(0, kLongestPreamble);
  std::size_t at = text.find(kUploadHeading);
  if (at == std::string_view::npos) return 0;
  at += kUploadHeading.size();
  const std::size_t name_end = std::min(text.find_first_of(" \r\n", at), text.size());
  upload.device = find_device(text.substr(at, name_end - at));
  if (is_unsupported_model(text.substr(at, name_end - at))) {
    throw InputError(fmt::format("it is for the {}, which is not supported",
                                 text.substr(at, std::min<std::size_t>(name_end - at, 20))));
  }
  if (upload.device == nullptr || !upload.device->scheme) {
    throw InputError(
        fmt::format("offset {} names the display '{}', for which edipc has no upload format", at,
                    text.substr(at, std::min<std::size_t>(name_end - at, 20))));
  }
  upload.assumed_layout = text.substr(name_end).starts_with(kAssumedLayoutMark);
  at = std::min(text.find_first_not_of("\r\n", text.find('\r', name_end)), text.size());
  if (text.substr(at).starts_with("\033ZT")) at += 3;
  for (; at < text.size() && text[at] != kEscape; ++at) {
    if (text[at] == '#' && !text.substr(at).starts_with("##")) break;
    if (text[at] == '#') ++at;
    upload.title.push_back(text[at]);
  }
  return at;
}

/// The last `#TP<size>,$<crc>;` of the preamble.
std::optional<ImageFigures> read_figures(std::string_view preamble) {
  const std::size_t at = preamble.rfind(kFigures);
  if (at == std::string_view::npos) return std::nullopt;
  const char* end = preamble.data() + preamble.size();
  ImageFigures figures;
  const auto size = std::from_chars(preamble.data() + at + kFigures.size(), end, figures.size);
  if (size.ec != std::errc() || !std::string_view(size.ptr, end).starts_with(",$"))
    return std::nullopt;
  if (std::from_chars(size.ptr + 2, end, figures.crc, 16).ec != std::errc()) return std::nullopt;
  return figures;
}

std::vector<UploadBlock> read_blocks(ByteView file, std::size_t start, std::size_t field_bytes) {
  std::vector<UploadBlock> blocks;
  ByteReader reader(file, start);
  const auto skip = [&](std::string_view command, std::size_t parameters) {
    if (as_text(file).substr(reader.offset()).starts_with(command))
      reader.take(command.size() + parameters);
  };
  while (true) {
    UploadBlock block{.begin = reader.offset()};
    skip(kProgress, 2);
    skip("\033X", 1);
    const std::size_t header = reader.offset();
    const std::string_view command = as_text(reader.take(3));
    if (!command.starts_with("\033&")) damaged(header, "a write command should start here");
    block.address = Address{reader.le(field_bytes)};
    const std::size_t length = reader.le(field_bytes);
    const std::uint8_t action = reader.u8();
    const bool restart = action == 'J' && length == 0 && block.address == Address{};
    const char wanted = field_bytes == 2 ? 'E' : (offset_of(block.address) == 0 ? 'D' : command[2]);
    if ((!restart && action != 'W') || command[2] != wanted ||
        std::string_view("DXE").find(wanted) == std::string_view::npos) {
      damaged(header, "this is neither a write nor the restart");
    }
    if (restart) break;
    block.payload = reader.offset();
    reader.take(length);
    block.end = reader.offset();
    blocks.push_back(block);
  }
  if (reader.remaining() > 0) damaged(reader.offset(), "bytes follow the restart command");
  if (blocks.empty()) damaged(start, "it writes nothing");
  return blocks;
}

FlashImage assemble(const Upload& upload) {
  const ImageScheme& scheme = *upload.device->scheme;
  FlashImage image;
  for (const UploadBlock& block : upload.blocks) {
    const bool in_data =
        scheme.data_capacity > 0 && offset_of(block.address) >= scheme.system_capacity;
    Bytes& area = in_data ? image.data : image.system;
    if (offset_of(block.address) != area.size() + (in_data ? scheme.system_capacity : 0)) {
      damaged(block.begin, "this block does not follow the one before");
    }
    append(area, ByteView(upload.bytes).subspan(block.payload, block.end - block.payload));
    if (area.size() > (in_data ? scheme.data_capacity : scheme.system_capacity)) {
      damaged(block.begin, fmt::format("this block lies past the {}'s flash", upload.device->name));
    }
  }
  return image;
}

void check_image(const Upload& upload, const FlashImage& image, std::size_t figures_offset) {
  const ImageScheme& scheme = *upload.device->scheme;
  const std::size_t start = upload.blocks.front().payload;
  const std::size_t closing = scheme.has_closing_crc ? ImageScheme::kCrcBytes : 0;
  if (image.system.size() < scheme.contents_offset + closing)
    damaged(start, "the image has no tables");
  ByteReader sizes(image.system, scheme.has_header ? ImageScheme::kSystemSizeField : 0);
  const bool sizes_agree =
      scheme.has_header ? sizes.u24() == image.system.size() && sizes.u24() == image.data.size()
                        : sizes.u16() + closing == image.system.size();
  if (!sizes_agree) damaged(start, "the image's sizes differ from what the blocks write");
  if (image.stored_crc(scheme) != image.computed_crc(scheme)) {
    throw InputError(
        fmt::format(
            "the file is damaged between offset {} and offset {}: the image's CRC should be "
            "${:04X}, but its bytes give ${:04X}",
            start, upload.blocks.back().end, image.stored_crc(scheme), image.computed_crc(scheme)),
        "build it again, or get a fresh copy");
  }
  if (!upload.figures || upload.figures->size != image.size() ||
      upload.figures->crc != image.whole_crc()) {
    damaged(figures_offset, "the preamble's size and CRC are not the image's");
  }
}

}  // namespace

Upload read_upload(Bytes file) {
  Upload upload{.bytes = std::move(file)};
  const std::string_view text = as_text(upload.bytes);
  if (text.empty()) throw InputError("the file is empty, at offset 0");
  if (text[0] != '#' && text[0] != kEscape) {
    throw InputError("it is not a .DF or .EEP file: offset 0 holds no display command");
  }
  const std::size_t after_heading = read_heading(upload);
  if (upload.device == nullptr) return upload;
  const ImageScheme& scheme = *upload.device->scheme;
  const std::size_t start = std::min(
      {text.find(kProgress, after_heading), text.find("\033&", after_heading), text.size()});
  upload.figures = read_figures(text.substr(after_heading, start - after_heading));
  const bool known = !scheme.is_guess() || upload.assumed_layout;
  try {
    upload.blocks = read_blocks(upload.bytes, start, scheme.field_bytes);
  } catch (const InputError&) {
    if (known) throw;
  }
  if (known) {
    upload.image = assemble(upload);
    check_image(upload, *upload.image, after_heading);
  }
  return upload;
}

ImageContents read_contents(const Upload& upload, const Layout* layout) {
  if (upload.device == nullptr) {
    throw InputError(
        "it is damaged, or its layout is unknown: no display is named from offset 0 on");
  }
  if (!upload.image) {
    throw InputError(
        fmt::format("the layout of vendor-built files for the {} is unknown", upload.device->name),
        "`edipc flash` sends it as it is");
  }
  ImageContents contents = read_image(*upload.device, *upload.image,
                                      layout != nullptr ? *layout : upload.device->scheme->layout);
  if (!upload.device->scheme->has_header) contents.program.title = upload.title;
  return contents;
}

}  // namespace edipc
