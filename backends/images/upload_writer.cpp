// An image to its upload file.
#include <fmt/core.h>

#include "backends/images/adoption.h"
#include "backends/images/file_text.h"
#include "backends/images/upload.h"
#include "support/error.h"

namespace edipc {
namespace {

constexpr std::size_t kHighestStep = 255;

struct BlockToWrite {
  char letter;
  std::size_t address;
  ByteView bytes;
};

void cut_into_blocks(BlockToWrite area, std::size_t block_bytes, std::vector<BlockToWrite>& out) {
  for (std::size_t at = 0; at < area.bytes.size(); at += block_bytes) {
    const std::size_t length = std::min(block_bytes, area.bytes.size() - at);
    out.push_back({area.letter, area.address + at, area.bytes.subspan(at, length)});
  }
}

std::uint8_t progress_step(const FileForm& form, std::size_t block) {
  const std::size_t step = form.first_step + block;
  if (step <= kHighestStep || form.overflow == CounterOverflow::kWraps) {
    return static_cast<std::uint8_t>(step);
  }
  const bool is_shown = form.progress.find("{step}") != std::string::npos;
  if (form.overflow == CounterOverflow::kUnknown && is_shown) {
    throw InputError("the file needs more blocks than its progress counter is known to count",
                     std::string(kHowToLearnMore));
  }
  return kHighestStep;
}

/// Fills in the address and the length of the header that `out` ends with.
void store_extent(Bytes& out, const FileForm& form, std::size_t address, std::size_t length) {
  const std::size_t length_offset = out.size() - 1 - form.length_bytes;
  store_field(out, length_offset - form.address_bytes, address, form.address_bytes);
  store_field(out, length_offset, length, form.length_bytes);
}

void append_block(Bytes& out, const FileForm& form, const BlockToWrite& block) {
  append(out, fmt::format("\033&{}", block.letter));
  out.resize(out.size() + form.address_bytes + form.length_bytes);
  out.push_back('W');
  store_extent(out, form, block.address, block.bytes.size());
  append(out, block.bytes);
}

}  // namespace

Bytes Upload::header_for_part(const UploadBlock& block, std::size_t start,
                              std::size_t part_bytes) const {
  Bytes header = to_bytes(ByteView(bytes).subspan(block.begin, block.payload - block.begin));
  store_extent(header, layout.file, offset_of(block.address) + start, part_bytes);
  return header;
}

Bytes write_upload(const Layout& layout, ByteView title, const FlashImage& image) {
  const FileForm& form = layout.file;
  const std::size_t block_bytes = form.block_bytes(image.size());
  std::vector<BlockToWrite> blocks;
  cut_into_blocks({form.system_letter, 0, image.system},
                  form.system_is_one_block ? image.system.size() : block_bytes, blocks);
  cut_into_blocks({form.data_letter, layout.system_capacity, image.data}, block_bytes, blocks);

  FileFields fields{.title = to_bytes(title.first(std::min(title.size(), layout.title_bytes))),
                    .size = image.size(),
                    .system_bytes = image.system.size(),
                    .crc = image.whole_crc(),
                    .checksum = image.stored_crc(layout),
                    .whole_blocks = image.size() / block_bytes,
                    .blocks = blocks.size()};
  Bytes file = fill_pattern(form.preamble, fields);
  file.reserve(file.size() + image.size() + blocks.size() * 2 * form.header_bytes());
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    fields.step = progress_step(form, i);
    append(file, fill_pattern(form.progress, fields));
    append_block(file, form, blocks[i]);
  }
  append(file, fill_pattern(form.epilogue, fields));
  return file;
}

}  // namespace edipc
