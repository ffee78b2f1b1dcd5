// An upload file to its blocks and its image.
#include <fmt/core.h>

#include <charconv>

#include "backends/images/file_text.h"
#include "backends/images/upload.h"
#include "support/error.h"

namespace edipc {
namespace {

constexpr std::size_t kLongestPreamble = 1024;
constexpr std::string_view kProgress = "\033BA";
constexpr std::string_view kWrite = "\033&";
constexpr std::string_view kFigures = "#TP";
constexpr std::string_view kGetAFreshCopy = "build it again, or get a fresh copy";

[[noreturn]] void damaged(std::size_t offset, std::string_view cause) {
  throw InputError(fmt::format("the file is damaged at offset {}: {}", offset, cause),
                   std::string(kGetAFreshCopy));
}

/// The display's name in the heading; empty if there is none.
std::string_view name_in_heading(std::string_view file) {
  const std::string_view text = file.substr(0, kLongestPreamble);
  const std::size_t heading = text.find(kUploadHeading);
  if (heading == std::string_view::npos) return {};
  const std::string_view rest = text.substr(heading + kUploadHeading.size());
  return rest.substr(0, rest.find_first_of(" \r\n"));
}

/// Finds the title and the mark of a guess, and gives the offset after them.
std::size_t read_heading(Upload& upload) {
  const std::string_view text = as_text(upload.bytes).substr(0, kLongestPreamble);
  const std::string_view name = name_in_heading(text);
  if (name.empty()) return 0;
  const std::size_t name_end = name.data() - text.data() + name.size();
  upload.assumed_layout = text.substr(name_end).starts_with(kAssumedLayoutMark);
  const std::size_t line_end = text.find('\r', name_end);
  std::size_t at = std::min(text.find_first_not_of("\r\n", line_end), text.size());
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

/// Whether the file ends with the layout's epilogue, from `offset` on.
bool is_epilogue(ByteView file, std::size_t offset, const FileForm& form) {
  const ByteView rest = file.subspan(offset);
  return rest.size() <= kLongestPreamble && match_pattern(form.epilogue, rest).has_value();
}

class BlockReader {
 public:
  BlockReader(ByteView file, std::size_t start, const Layout& layout)
      : file_(file), reader_(file, start), layout_(layout) {}

  std::vector<UploadBlock> read_all() {
    const std::size_t start = reader_.offset();
    std::vector<UploadBlock> blocks;
    while (!is_epilogue(file_, reader_.offset(), layout_.file)) {
      const std::optional<UploadBlock> block = read_block();
      if (!block) break;
      blocks.push_back(*block);
    }
    if (blocks.empty()) damaged(start, "it writes nothing");
    return blocks;
  }

 private:
  [[nodiscard]] bool is_at(std::string_view command) const {
    return as_text(file_).substr(reader_.offset()).starts_with(command);
  }

  void skip_progress() {
    if (layout_.origin == LayoutOrigin::kLearnt) {
      reader_.take(fill_pattern(layout_.file.progress, {}).size());
      return;
    }
    if (is_at(kProgress)) reader_.take(kProgress.size() + 2);
    if (is_at("\033X")) reader_.take(3);
  }

  [[nodiscard]] bool suits(char letter, Address address) const {
    const FileForm& form = layout_.file;
    if (letter == form.system_letter) return true;
    return letter == form.data_letter && address != Address{};
  }

  /// Nothing for the restart, which must end the file.
  std::optional<UploadBlock> read_block() {
    UploadBlock block{.begin = reader_.offset()};
    skip_progress();
    const std::size_t header = reader_.offset();
    const std::string_view command = as_text(reader_.take(kWrite.size() + 1));
    if (!command.starts_with(kWrite)) damaged(header, "a write command should start here");
    block.address = Address{reader_.le(layout_.file.address_bytes)};
    const std::size_t length = reader_.le(layout_.file.length_bytes);
    const std::uint8_t action = reader_.u8();
    const bool is_restart = action == 'J' && length == 0 && block.address == Address{};
    if ((!is_restart && action != 'W') || !suits(command.back(), block.address)) {
      damaged(header, "this is neither a write nor the restart");
    }
    if (is_restart) {
      if (reader_.remaining() > 0) damaged(reader_.offset(), "bytes follow the restart command");
      return std::nullopt;
    }
    block.payload = reader_.offset();
    reader_.take(length);
    block.end = reader_.offset();
    return block;
  }

  ByteView file_;
  ByteReader reader_;
  const Layout& layout_;
};

FlashImage assemble(const Upload& upload) {
  const Layout& layout = upload.layout;
  FlashImage image;
  for (const UploadBlock& block : upload.blocks) {
    const bool in_data = layout.is_in_data_area(block.address);
    Bytes& area = in_data ? image.data : image.system;
    if (offset_of(block.address) != area.size() + (in_data ? layout.system_capacity : 0)) {
      damaged(block.begin, "this block does not follow the one before");
    }
    append(area, ByteView(upload.bytes).subspan(block.payload, block.end - block.payload));
    if (area.size() > (in_data ? layout.data_capacity : layout.system_capacity)) {
      damaged(block.begin, fmt::format("this block lies past the {}'s flash", upload.device->name));
    }
  }
  return image;
}

void check_image(const Upload& upload, const FlashImage& image) {
  const Layout& layout = upload.layout;
  const std::size_t start = upload.blocks.front().payload;
  const bool has_closing_room =
      !layout.has_data_area() || image.data.size() >= layout.closing_bytes();
  if (image.from(Address{}, layout).size() < layout.head.size() || !has_closing_room) {
    damaged(start, "the image has no tables");
  }
  for (const HeadField& field : layout.fields) {
    const std::size_t stated = ByteReader(image.system, field.offset).le(field.bytes);
    if (stated == image.measure(field.measure, layout)) continue;
    damaged(start, "the image's sizes differ from what the blocks write");
  }
  const std::uint16_t stored = image.stored_crc(layout);
  const std::uint16_t computed = image.computed_crc(layout);
  if (stored == computed) return;
  throw InputError(
      fmt::format("the file is damaged between offset {} and offset {}: the image's CRC should be "
                  "${:04X}, but its bytes give ${:04X}",
                  start, upload.blocks.back().end, stored, computed),
      std::string(kGetAFreshCopy));
}

/// A learnt preamble need not have the usual heading or figures, so its pattern reads it.
void read_learnt_preamble(Upload& upload, const FlashImage& image) {
  const std::string& pattern = upload.layout.file.preamble;
  const ByteView preamble = ByteView(upload.bytes).first(upload.blocks.front().begin);
  upload.figures = {image.size(), image.whole_crc()};
  const std::optional<FileFields> fields = match_pattern(pattern, preamble);
  if (!fields) return;
  const auto has = [&](std::string_view field) { return pattern.find(field) != std::string::npos; };
  if (has("title}")) upload.title = fields->title;
  if ((has("{size}") && fields->size != image.size()) ||
      (has("{crc}") && fields->crc != image.whole_crc())) {
    damaged(0, "the preamble's size and CRC are not the image's");
  }
}

std::size_t first_block_offset(const Upload& upload, std::size_t after_heading) {
  const std::string_view text = as_text(upload.bytes);
  const std::size_t header = std::min(text.find(kWrite, after_heading), text.size());
  if (upload.layout.origin != LayoutOrigin::kLearnt) {
    return std::min(text.find(kProgress, after_heading), header);
  }
  const std::size_t progress_bytes = fill_pattern(upload.layout.file.progress, {}).size();
  return header - std::min(progress_bytes, header);
}

void require_commands(std::string_view file) {
  if (file.empty()) throw InputError("the file is empty, at offset 0");
  if (file[0] != '#' && file[0] != kEscape) {
    throw InputError("it is not a .DF or .EEP file: offset 0 holds no display command");
  }
}

}  // namespace

const Device* device_named_in(ByteView file) {
  constexpr std::size_t kLongestShown = 20;
  const std::string_view name = name_in_heading(as_text(file));
  if (name.data() == nullptr) return nullptr;
  if (is_unsupported_model(name)) {
    throw InputError(
        fmt::format("it is for the {}, which is not supported", name.substr(0, kLongestShown)));
  }
  const Device* device = find_device(name);
  if (device != nullptr && device->layout) return device;
  throw InputError(
      fmt::format("offset {} names the display '{}', for which edipc has no upload format",
                  name.data() - as_text(file).data(), name.substr(0, kLongestShown)));
}

Upload read_upload(Bytes file) {
  require_commands(as_text(file));
  const Device* device = device_named_in(file);
  if (device == nullptr) return {.bytes = std::move(file)};
  return read_upload(std::move(file), *device, device->layout.value());
}

Upload read_upload(Bytes file, const Device& device, const Layout& layout) {
  Upload upload{.bytes = std::move(file), .device = &device, .layout = layout};
  const std::size_t after_heading = read_heading(upload);
  if (upload.assumed_layout && layout.is_real()) upload.layout = device.layout.value();
  const bool is_learnt = upload.layout.origin == LayoutOrigin::kLearnt;
  const std::size_t start = first_block_offset(upload, is_learnt ? 0 : after_heading);
  const std::string_view preamble = as_text(upload.bytes).substr(0, start);
  upload.figures = read_figures(preamble.substr(std::min(after_heading, start)));

  const bool is_known = upload.layout.is_real() || upload.assumed_layout;
  try {
    upload.blocks = BlockReader(upload.bytes, start, upload.layout).read_all();
  } catch (const InputError&) {
    if (is_known) throw;
  }
  if (!is_known) return upload;

  const FlashImage& image = upload.image.emplace(assemble(upload));
  check_image(upload, image);
  if (is_learnt) {
    read_learnt_preamble(upload, image);
  } else if (!upload.figures || upload.figures->size != image.size() ||
             upload.figures->crc != image.whole_crc()) {
    damaged(after_heading, "the preamble's size and CRC are not the image's");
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
        "`edipc adopt` learns it from this file and its source; `edipc flash` sends it as it is");
  }
  const Layout& used = layout != nullptr ? *layout : upload.layout;
  ImageContents contents = read_image(*upload.device, *upload.image, used);
  Bytes& title = contents.program.title;
  const bool is_cut = as_text(upload.title).starts_with(as_text(title));
  if (used.title.bytes == 0 || (used.origin == LayoutOrigin::kLearnt && is_cut)) {
    title = upload.title;
  }
  return contents;
}

}  // namespace edipc
