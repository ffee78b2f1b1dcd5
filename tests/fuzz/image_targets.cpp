// The fuzz targets for built files and layouts.
#include "adopt/learner.h"
#include "assets/formats/bh7.h"
#include "backends/bytecode/disassemble.h"
#include "backends/images/extract.h"
#include "backends/images/layout_file.h"
#include "backends/images/upload.h"
#include "tests/fuzz/helpers.h"

namespace edipc::fuzz {
namespace {

void bh7(ByteView input) {
  const Sprite sprite = decode_bh7(input);
  require(decode_bh7(encode_bh7(sprite)) == sprite, "the BH7 does not come back");
}

void use_image(const Device& device, const FlashImage& image) {
  sim::Display display(device, impatient());
  display.load(image);
  display.power_on();
  display.touch({20, 20});
  display.advance(300ms);
  const Program program = read_image(device, image, *device.layout).program;
  for (const Object& object : program.objects) source_lines(device, object);
  if (image.size() < 2 * kSmall) extract_project(program);
}

// Hardly any change survives the checksums, so the payloads are also taken without them.
void upload(std::string_view model, ByteView input) {
  const Device& device = require_device(model);
  const Layout& layout = device.layout.value();
  try {
    read_contents(read_upload(to_bytes(input)));
  } catch (const InputError&) {
    // The image is tried all the same.
  }
  FlashImage image;
  for (std::size_t at = 0; (at = as_text(input).find("\033&", at)) != std::string_view::npos;) {
    ByteReader reader(input, at + 3);
    const bool in_data = reader.le(layout.file.address_bytes) >= layout.system_capacity;
    const std::size_t length = reader.le(layout.file.length_bytes);
    reader.u8();
    append(in_data ? image.data : image.system, reader.take(std::min(length, reader.remaining())));
    at = reader.offset();
  }
  if (image.system.size() >= layout.head.size() + kChecksumBytes) use_image(device, image);
}

void df(ByteView input) { upload("eDIPTFT43", input); }

void eep(ByteView input) { upload("eDIP240", input); }

Program small_program(const Device& device) {
  using enum ObjectKind;
  Frame frame = Frame::filled({13, 6}, 0);
  for (std::size_t i = 0; i < frame.pixels.size(); ++i) frame.pixels[i] = i * i % 7 < 3 ? 1 : 0;
  const auto picture = [&](int height) {
    return encode_asset(device.format_of(kPicture), {.frames = {frame.cropped({0, 0, 12, height})}})
        .record;
  };
  return {&device,
          to_bytes("Fuzz"),
          {{{kPicture, 1}, picture(5)},
           {{kMacro, 3}, to_bytes("\033DL")},
           {{kPicture, 2}, picture(4)},
           {{kMacro, 1}, to_bytes("\033MN\003")},
           {{kResetMacro}, to_bytes("\033MN\001")}}};
}

// Whatever a layout file says, linking and reading by it stay inside their bytes.
void layout_file(ByteView input) {
  const Device* adopted = adopted_device(input);
  const Device& device = adopted != nullptr ? *adopted : require_device("eDIPTFT43");
  const Layout layout = parse_layout(input, device);
  parse_layout(as_bytes(format_layout(layout)), device);
  if (layout.capacity() > device.layout.value().capacity()) return;
  Program program = small_program(device);
  const Upload upload = link_upload(program, layout);
  read_contents(upload);
  if (upload.image) link_upload(program, layout, &*upload.image);
}

// The input is a file, and also a list of changes to one that is nearly learnable.
void learn(ByteView input) {
  const Device& device = require_device("eDIP320");
  Program program = small_program(device);
  Bytes changed = link_upload(program, device.layout.value()).bytes;
  for (ByteReader changes(input); changes.remaining() >= 3;) {
    const std::size_t offset = changes.u16() % changed.size();
    changed[offset] = changes.u8();
  }
  for (const Bytes& file : {to_bytes(input), changed}) {
    const adopt::Lesson lesson = adopt::learn_layout({{"fuzz.DF", file, program}});
    require(lesson.layout.has_value() == lesson.failure.empty(), "a failure has no cause");
  }
}

constexpr auto kImageTargets = std::to_array<Target>({
    {"bh7", bh7},
    {"df", df},
    {"eep", eep},
    {"layout", layout_file},
    {"learn", learn},
});

}  // namespace

std::span<const Target> image_targets() { return kImageTargets; }

}  // namespace edipc::fuzz
