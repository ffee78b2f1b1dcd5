// RapidCheck picks the seeds; ctest fixes its own through RC_PARAMS.
#include "tests/helpers/testing.h"
// It needs GoogleTest first.
#include <rapidcheck/gtest.h>

#include <random>

#include "assets/formats/fxt.h"
#include "assets/formats/g16_i16.h"
#include "assets/formats/rle.h"
#include "assets/pictures/files/picture_files.h"
#include "backends/bytecode/command.h"
#include "backends/bytecode/disassemble.h"

namespace edipc::test {
namespace {

class Dice {
 public:
  explicit Dice(unsigned seed) : random_(seed) {}

  int operator()(int min, int max) { return min + static_cast<int>(random_() % (max - min + 1)); }
  int depth() { return std::array{1, 4, 8, 16}[(*this)(0, 3)]; }

  Bytes bytes(int min, int max, int lowest = 0) {
    Bytes result((*this)(min, max));
    for (std::uint8_t& byte : result) byte = static_cast<std::uint8_t>((*this)(lowest, 255));
    return result;
  }

  /// With runs of every length.
  Frame frame(Size size, int colours) {
    Frame result{.size = size};
    const int longest = (*this)(0, 1) == 0 ? 3 : 300;
    while (result.pixels.size() < area(size)) {
      const int length = (*this)(1, longest);
      result.pixels.insert(result.pixels.end(), length,
                           static_cast<Pixel>((*this)(0, colours - 1)));
    }
    result.pixels.resize(area(size));
    return result;
  }

  Sprite sprite(int depth, Size size, int frames) {
    Sprite result{.depth = depth};
    for (int i = 0; (depth == 4 || depth == 8) && i < 1 << depth; ++i)
      result.palette.push_back(static_cast<Rgb565>((*this)(0, 65535)));
    while (frames-- > 0) result.frames.push_back(frame(size, 1 << depth));
    return result;
  }

  Size size() { return {(*this)(1, 70), (*this)(1, 12)}; }

 private:
  std::mt19937 random_;
};

RC_GTEST_PROP(Properties, RleComesBackAndShortestIsNeverLonger, (unsigned seed)) {
  Dice dice(seed);
  const int depth = dice.depth();
  const Frame frame = dice.frame({dice(1, 1200), 2}, 1 << depth);
  const Bytes vendor = pack_frame(frame, depth, RleMode::kAlways).bytes;
  const PackedFrame shortest = pack_frame(frame, depth, RleMode::kShortest);
  ByteReader first(vendor);
  ByteReader second(shortest.bytes);
  RC_ASSERT(read_rle_rows(first, frame.size, depth) == frame);
  RC_ASSERT((shortest.rle ? read_rle_rows : read_rows)(second, frame.size, depth) == frame);
  RC_ASSERT(shortest.bytes.size() <= vendor.size());
}

RC_GTEST_PROP(Properties, EveryAssetFormatComesBack, (unsigned seed)) {
  using enum AssetFormat;
  Dice dice(seed);
  const Sprite font = dice.sprite(1, dice.size(), dice(1, 9));
  const std::vector<std::pair<AssetFormat, Sprite>> cases = {
      {kG16Animation, dice.sprite(dice.depth(), dice.size(), 3)},
      {kInstrument, dice.sprite(16, dice.size(), 3)},
      {kPattern, dice.sprite(8, {8, 8}, 1)},
      {kBorder, dice.sprite(4, {24, 24}, 2)},
      {kG16Font, font},
      {kFh7Font, font},
      {kBlh, dice.sprite(1, dice.size(), 1)},
      {kBlv, dice.sprite(1, dice.size(), 1)},
      {kBh7Mono, dice.sprite(1, dice.size(), 2)},
      {kBh7Colour, dice.sprite(4, dice.size(), 1)}};
  for (const auto& [format, sprite] : cases)
    RC_ASSERT(decode_asset(format, encode_asset(format, sprite).record) == sprite);
  RC_ASSERT(read_fxt(as_bytes(write_fxt(font))) == font);
}

RC_GTEST_PROP(Properties, PngBmpAndOptimisingKeepThePixels, (unsigned seed)) {
  Dice dice(seed);
  Sprite sprite = dice.sprite(dice.depth(), dice.size(), 1);
  const auto pixels = [](Picture picture) {
    picture.drop_palette();
    for (Rgba& colour : picture.pixels) colour = colour.a == 0 ? kClear : colour;
    return picture.pixels;
  };
  RC_ASSERT(pixels(read_bmp(write_bmp(to_pictures(sprite)[0]))) == pixels(to_pictures(sprite)[0]));
  if (sprite.depth > 1 && dice(0, 1) == 0) sprite.transparent = sprite.frames[0].pixels[0];
  const Picture picture = to_pictures(sprite)[0];
  const Bytes record = encode_g16(sprite);
  const Bytes optimised = optimize_asset(AssetFormat::kG16Picture, record);
  RC_ASSERT(pixels(read_png(write_png(picture))) == pixels(picture));
  RC_ASSERT(pixels(read_pictures(optimised)[0]) == pixels(picture));
  RC_ASSERT(optimised.size() <= record.size());
}

RC_GTEST_PROP(Properties, LinkingThenReadingGivesTheProgramBack, (unsigned seed)) {
  Dice dice(seed);
  const Device& device = all_devices()[dice(0, 6)];
  Program program{&device, dice.bytes(0, 30, ' '), {}, dice(0, 1) == 1};
  std::map<ObjectId, Bytes> expected;
  for (int n = dice(0, 20); n > 0; --n) {
    const auto& [kind, support] =
        *std::next(device.kinds.begin(), dice(0, static_cast<int>(device.kinds.size()) - 1));
    const int page = device.layout->entries.contains(kind) ? dice(0, device.pages - 1) : 0;
    const ObjectId id{kind,
                      is_system_macro(kind) ? 0 : dice(support.numbers.min, support.numbers.max),
                      static_cast<Page>(page)};
    Bytes bytes = dice.bytes(1, device.layout->data_capacity > 0 ? 5000 : 900, 1);
    bytes[0] = kEscape;
    if (kind == ObjectKind::kString) bytes.push_back(0);
    if (expected.emplace(id, bytes).second) program.objects.push_back({id, bytes});
  }
  const Program read = read_contents(upload_of(program)).program;
  std::map<ObjectId, Bytes> actual;
  for (const Object& object : read.objects) actual[object.id] = object.bytes;
  RC_ASSERT(actual == expected);
  RC_ASSERT(read.title == program.title);
}

RC_GTEST_PROP(Properties, DisassemblingThenCompilingGivesTheBytesBack, (unsigned seed)) {
  Dice dice(seed);
  const Device& device = all_devices()[dice(0, 7)];
  Bytes macro;
  for (int n = 0; n < 30; ++n) {
    const auto& [letters, spec] =
        *std::next(device.commands.begin(), dice(0, static_cast<int>(device.commands.size()) - 1));
    std::vector<int> numbers(spec->fixed_count());
    for (int& number : numbers) number = dice(0, 65535);
    encode_command(device, {spec, numbers, dice.bytes(0, 6)}, macro);
    if (dice(0, 9) == 0) append(macro, dice.bytes(1, 3));
  }
  std::string source = std::string(device.name) + "\nMacro: 1\n";
  for (const std::string& line : disassemble(device, macro)) source += line + '\n';
  RC_ASSERT(bytes_of(compile_text(source)) == macro);
}

}  // namespace
}  // namespace edipc::test
