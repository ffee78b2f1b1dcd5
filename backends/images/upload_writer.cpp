#include <fmt/core.h>

#include "backends/images/gaps.h"
#include "backends/images/upload.h"
#include "support/error.h"

namespace edipc {
namespace {

constexpr std::size_t kHighestProgress = 255;

/// On the terminal, a single '#' would start a command.
std::string as_terminal_text(ByteView title) {
  std::string text;
  for (const char c : as_text(title)) text.append(c == '#' ? 2 : 1, c);
  return text;
}

class Writer {
 public:
  explicit Writer(const ImageScheme& scheme) : field_bytes_(scheme.field_bytes) {}

  void text(std::string_view text) { append(out_, text); }

  void blocks(char area, std::size_t address, ByteView bytes, std::size_t block_bytes) {
    for (std::size_t at = 0; at < bytes.size(); at += block_bytes) {
      const ByteView block = bytes.subspan(at, std::min(block_bytes, bytes.size() - at));
      text("\033BA\001");
      append_le(out_, std::min(progress++, kHighestProgress), 1);
      header(area, address + at, block.size(), 'W');
      append(out_, block);
    }
  }

  Bytes finish(char area) {
    text("\033X\002");
    header(area, 0, 0, 'J');
    return std::move(out_);
  }

  std::size_t progress = 0;

 private:
  void header(char area, std::size_t address, std::size_t length, char action) {
    text(fmt::format("\033&{}", area));
    append_le(out_, address, field_bytes_);
    append_le(out_, length, field_bytes_);
    append_le(out_, action, 1);
  }

  std::size_t field_bytes_;
  Bytes out_;
};

std::size_t block_size_for(std::size_t total) {
  return (total / kHighestProgress / 1024 + 1) * 1024;
}

// Proved for the eDIPTFT43. For other screens the terminal's size and the last column are assumed.
Bytes write_tft(const Device& device, const std::string& title, const FlashImage& image) {
  const ImageScheme& scheme = *device.scheme;
  const std::size_t block_bytes = block_size_for(image.size());
  Writer writer(scheme);
  writer.text(fmt::format(
      "#MS0;#AA0;#YA0;#VA0;#TC0;#FT8,1;#TE#TW2,1,1,{},{};{}{}\r\n\n{}#TP{},${:X};#TP{},${:04X};"
      "#FB4,3,8;#BM0;",
      device.screen.width / 8, device.screen.height / 16, kUploadHeading, device.name, title,
      image.system.size(), scheme.system_capacity, image.size(), image.whole_crc()));
  for (const int bar : {1, 2}) {
    writer.text(fmt::format("#BR{},0,64,{},90,0,{},1;", bar, device.screen.width - 1,
                            image.size() / block_bytes));
  }
  writer.progress = 1;
  writer.blocks('D', 0, image.system, image.system.size());
  writer.blocks('X', scheme.system_capacity, image.data, block_bytes);
  return writer.finish('D');
}

// Proved for the eDIP240, and the pattern for the guessed files.
Bytes write_classic(const Device& device, const std::string& title, const FlashImage& image) {
  const bool guess = device.scheme->is_guess();
  const std::size_t block_bytes = guess ? block_size_for(image.size()) : 256;
  const char area = device.scheme->field_bytes == 2 ? 'E' : 'D';
  Writer writer(*device.scheme);
  writer.text(fmt::format("#MS0;#DL#TE#TC0;\f{}{}{}\r\n\033ZT{}#TP{},${:04X};", kUploadHeading,
                          device.name, guess ? kAssumedLayoutMark : "", title, image.size(),
                          image.whole_crc()));
  for (const int bar : {1, 2}) {
    writer.text(fmt::format("#BR{},0,20,{},35,0,{},1,4;", bar, device.screen.width - 1,
                            image.size() / block_bytes));
  }
  writer.blocks(area, 0, image.system, block_bytes);
  return writer.finish(area);
}

}  // namespace

Bytes write_upload(const Device& device, ByteView title, const FlashImage& image) {
  const auto write = device.scheme->upload == UploadStyle::kTft ? write_tft : write_classic;
  return write(device, as_terminal_text(title), image);
}

Upload link_upload(Program& program, const Layout& layout, const FlashImage* base) {
  const std::optional<FlashImage> on_base =
      base != nullptr ? link_on_base(program, layout, *base) : std::nullopt;
  return read_upload(write_upload(*program.device, program.title,
                                  on_base ? *on_base : link_program(program, layout)));
}

bool is_arranged_like_ours(const Upload& upload, const Layout& layout) try {
  if (!upload.image) return false;
  if (!read_gap_list(*upload.image, *upload.device->scheme).empty()) return true;
  Program program = read_contents(upload, &layout).program;
  return link_upload(program, layout).bytes == upload.bytes;
} catch (const InputError&) {
  return false;
}

}  // namespace edipc
