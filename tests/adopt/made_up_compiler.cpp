#include "tests/adopt/made_up_compiler.h"

#include <fmt/core.h>

#include <algorithm>

#include "assets/formats/rle.h"
#include "support/checksum.h"

namespace edipc::test {
namespace {

using Made = MadeUpCompiler;

class MadeUpImage {
 public:
  MadeUpImage(const Made& made, const Program& program) : made_(made), program_(program) {}

  Bytes write() {
    write_header();
    for (const ObjectKind kind : made_.kinds) reserve_fixed_part(kind);
    for (const auto& [table, slot] : slots_by_offset()) reserve_table(table, slot);
    for (const Object* object : in_order()) store(*object);
    finish();
    return image_;
  }

 private:
  using Table = std::pair<ObjectKind, int>;

  void pad(std::size_t bytes) { image_.resize(image_.size() + bytes, made_.filler); }

  [[nodiscard]] std::size_t entry_bytes(ObjectKind kind) const {
    return made_.width * (is_macro(kind) && made_.lengths == Made::Lengths::kInEntry ? 2 : 1);
  }

  void write_header() {
    pad(16);
    if (made_.quirk == Made::Quirk::kVersionInHead) store_le(image_, 12, 0x3356, 2);
    if (made_.quirk == Made::Quirk::kCountInHead) store_le(image_, 12, program_.objects.size(), 1);
    if (!made_.has_title) return;
    append(image_, program_.title);
    image_.resize(16 + 32, 0);
  }

  void reserve_fixed_part(ObjectKind kind) {
    const bool has_slots = made_.has_directories && !is_system_macro(kind);
    for (int page = 0; page < (is_system_macro(kind) ? 1 : made_.pages); ++page) {
      (has_slots ? slots_ : entries_)[{kind, page}] = static_cast<std::ptrdiff_t>(image_.size());
      if (has_slots) image_.insert(image_.end(), {0xFF, 0});
      pad(has_slots ? made_.width : entry_bytes(kind) * (is_system_macro(kind) ? 1 : 256));
    }
  }

  [[nodiscard]] std::vector<std::pair<Table, std::ptrdiff_t>> slots_by_offset() const {
    std::vector<std::pair<Table, std::ptrdiff_t>> slots(slots_.begin(), slots_.end());
    std::ranges::sort(slots, {}, [](const auto& slot) { return slot.second; });
    return slots;
  }

  void reserve_table(Table table, std::ptrdiff_t slot) {
    std::set<int> numbers;
    for (const Object& object : program_.objects) {
      if (Table(object.id.kind, number_of(object.id.page)) == table)
        numbers.insert(object.id.number);
    }
    if (numbers.empty()) return;
    const std::size_t stride = entry_bytes(table.first);
    store_le(image_, slot, *numbers.begin() | *numbers.rbegin() << 8, 2);
    store_le(image_, slot + 2, image_.size(), made_.width);
    entries_[table] = static_cast<std::ptrdiff_t>(image_.size() - *numbers.begin() * stride);
    pad((*numbers.rbegin() - *numbers.begin() + 1) * stride);
  }

  [[nodiscard]] std::vector<const Object*> in_order() const {
    std::vector<const Object*> objects;
    for (const Object& object : program_.objects) objects.push_back(&object);
    if (made_.order == Made::Order::kByKindPageAndNumber) {
      std::ranges::sort(objects, {},
                        [](const Object* o) { return std::pair(o->id.page, o->id.number); });
    }
    if (made_.order != Made::Order::kSource) {
      std::ranges::stable_sort(
          objects, {}, [&](const Object* o) { return std::ranges::find(made_.kinds, o->id.kind); });
    }
    if (made_.quirk == Made::Quirk::kBackwards) std::ranges::reverse(objects);
    return objects;
  }

  [[nodiscard]] Bytes rows_of(const Sprite& sprite, const Frame& frame) const {
    const int stride = (frame.size.width * sprite.depth + 7) / 8;
    Frame bytes = Frame::filled({stride, frame.size.height}, 0);
    for (int y = 0; y < frame.size.height; ++y) {
      const int row = made_.quirk == Made::Quirk::kRowsBottomUp ? frame.size.height - 1 - y : y;
      for (int x = 0; x < frame.size.width; ++x) {
        // The tests' colours differ in their blue, which so serves as a fixed code.
        const Pixel pixel = frame.at(x, row);
        const int code = sprite.depth == 1 ? pixel : (bits(sprite.palette[pixel]) * 7 + 3) % 16;
        const int bit = x * sprite.depth % 8;
        const int shift = made_.low_bits_left ? bit : 8 - sprite.depth - bit;
        bytes.at(x * sprite.depth / 8, y) |= static_cast<Pixel>(code << shift);
      }
    }
    for (Pixel& byte : bytes.pixels) byte = made_.inverted ? byte ^ 0xFF : byte;
    return pack_frame(bytes, 8, made_.packs_rows ? RleMode::kAlways : RleMode::kNever).bytes;
  }

  void store_picture(const Object& object) {
    const Sprite sprite = decode_asset(program_.device->format_of(object.id.kind), object.bytes);
    Bytes rows;
    for (const Frame& frame : sprite.frames) append(rows, rows_of(sprite, frame));
    const std::size_t address = image_.size();
    if (made_.picture_has_prefix) append(image_, std::string_view("\033UL\0\0\0\0", 7));
    append(image_, "BH7");
    append_le(image_, sprite.frames.size() - 1, 1);
    append_le(image_, sprite.extent().width, 2);
    append_le(image_, sprite.extent().height, 2);
    if (made_.picture_has_length) append_le(image_, rows.size(), 3);
    if (made_.quirk == Made::Quirk::kAddressInPicture) append_le(image_, address + 20, 3);
    append(image_, rows);
  }

  void store(const Object& object) {
    const ObjectId id = object.id;
    const auto padding =
        static_cast<std::uint8_t>(made_.pads_otherwise ? ~made_.filler : made_.filler);
    while (image_.size() % made_.alignment != 0) image_.push_back(padding);
    if (first_record_ == 0) first_record_ = image_.size();
    const std::size_t entry =
        entries_.at({id.kind, number_of(id.page)}) + id.number * entry_bytes(id.kind);
    store_le(image_, entry, image_.size(), made_.width);
    if (made_.quirk == Made::Quirk::kHighByteFirst)
      std::reverse(&image_[entry], &image_[entry] + made_.width);
    if (id.kind == ObjectKind::kPicture) return store_picture(object);
    if (!is_macro(id.kind)) return append(image_, object.bytes);
    if (made_.lengths == Made::Lengths::kInEntry) {
      store_le(image_, entry + made_.width, object.bytes.size(), made_.width);
    }
    if (made_.lengths == Made::Lengths::kBeforeBody) append_le(image_, object.bytes.size(), 2);
    append(image_, object.bytes);
    if (made_.lengths == Made::Lengths::kEndMark) append(image_, "\033\377");
  }

  [[nodiscard]] std::uint16_t check_of(ByteView bytes) const {
    const bool is_crc =
        made_.check == Made::Check::kCrcFirst || made_.check == Made::Check::kCrcLast;
    unsigned sum = 0;
    for (const unsigned byte : bytes) {
      sum = made_.quirk == Made::Quirk::kXorLast ? (sum * 33 ^ byte) : sum + byte;
    }
    return is_crc && made_.quirk != Made::Quirk::kXorLast ? crc16(bytes)
                                                          : static_cast<std::uint16_t>(sum);
  }

  void finish() {
    const bool is_last = made_.check == Made::Check::kCrcLast ||
                         made_.check == Made::Check::kSumLast ||
                         made_.quirk == Made::Quirk::kXorLast;
    if (made_.has_size) store_le(image_, 2, image_.size() + (is_last ? 2 : 0), made_.width);
    if (made_.has_end_address) store_le(image_, 7, image_.size(), made_.width);
    if (made_.has_records_size) store_le(image_, 11, image_.size() - first_record_, made_.width);
    if (is_last) {
      append_le(image_, check_of(image_), 2);
    } else if (made_.check != Made::Check::kNone) {
      store_le(image_, 0, check_of(ByteView(image_).subspan(2)), 2);
    }
  }

  const Made& made_;
  const Program& program_;
  Bytes image_;
  std::size_t first_record_ = 0;
  std::map<Table, std::ptrdiff_t> slots_;
  /// Where the entry for number 0 is, or would be.
  std::map<Table, std::ptrdiff_t> entries_;
};

}  // namespace

MadeUpCompiler MadeUpCompiler::random(std::mt19937& dice, const Device& device) {
  const auto below = [&](unsigned count) { return static_cast<int>(dice() % count); };
  const auto flip = [&] { return below(2) == 0; };
  MadeUpCompiler made;
  for (const auto& [kind, support] : device.kinds) {
    made.kinds.insert(made.kinds.begin() + below(static_cast<unsigned>(made.kinds.size()) + 1),
                      kind);
  }
  made.width = 2 + below(3);
  made.filler = flip() ? 0xFF : 0;
  made.has_directories = flip();
  made.pages = std::min(device.pages, made.has_directories ? 2 + below(15) : 2);
  made.lengths = static_cast<Lengths>(below(3));
  made.order = static_cast<Order>(below(3));
  made.alignment = flip() ? 1 : 2U << below(4);
  made.check = static_cast<Check>(below(5));
  made.has_size = flip();
  made.has_end_address = flip();
  made.has_title = flip();
  made.picture_has_prefix = flip();
  made.picture_has_length = flip();
  made.low_bits_left = flip();
  made.inverted = flip();
  made.packs_rows = below(4) == 0;
  made.letter = static_cast<char>('D' + below(4));
  made.block_bytes = 128U << below(3);
  made.shows_progress = flip();
  if (below(3) == 0) made.quirk = static_cast<Quirk>(1 + below(7));
  made.pads_otherwise = flip();
  made.has_records_size = flip() && !made.has_directories && made.quirk == Quirk::kNone;
  return made;
}

Bytes MadeUpCompiler::compile(const Program& program) const {
  const Bytes image = MadeUpImage(*this, program).write();
  Bytes file = to_bytes(fmt::format("#MS0;#DLprogram {}\r\n{}#TP{},${:04X};", program.device->name,
                                    as_text(program.title), image.size(), crc16(image)));
  if (shows_progress)
    append(file, fmt::format("#BR1,0,20,319,35,0,{},1,4;", image.size() / block_bytes));
  const auto add_header = [&](std::size_t address, std::size_t length, char action) {
    append(file, fmt::format("\033&{}", letter));
    append_le(file, address, width);
    append_le(file, length, width);
    append_le(file, action, 1);
  };
  for (std::size_t at = 0; at < image.size(); at += block_bytes) {
    const ByteView block = ByteView(image).subspan(at, std::min(block_bytes, image.size() - at));
    if (shows_progress) append(file, "\033BA\001");
    if (shows_progress) append_le(file, at / block_bytes, 1);
    add_header(at, block.size(), 'W');
    append(file, block);
  }
  append(file, "\033X\002");
  add_header(0, 0, 'J');
  return file;
}

}  // namespace edipc::test
