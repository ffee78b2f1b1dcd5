// The fuzz targets for built files and layouts.
#include "assets/formats/bh7.h"
#include "backends/commands/disassemble.h"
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
  const Program program = read_image(device, image, device.scheme->layout).program;
  for (const Object& object : program.objects) source_lines(device, object);
  if (image.size() < 2 * kSmall) extract_project(program);
}

// Hardly any change survives the checksums, so the payloads are also taken without them.
void upload(std::string_view model, ByteView input) {
  const Device& device = require_device(model);
  const ImageScheme& scheme = *device.scheme;
  try {
    read_contents(read_upload(to_bytes(input)));
  } catch (const InputError&) {
    // The image is tried all the same.
  }
  FlashImage image;
  for (std::size_t at = 0; (at = as_text(input).find("\033&", at)) != std::string_view::npos;) {
    ByteReader reader(input, at + 3);
    const bool in_data = reader.le(scheme.field_bytes) >= scheme.system_capacity;
    const std::size_t length = reader.le(scheme.field_bytes);
    reader.u8();
    append(in_data ? image.data : image.system, reader.take(std::min(length, reader.remaining())));
    at = reader.offset();
  }
  if (image.system.size() >= scheme.contents_offset + ImageScheme::kCrcBytes)
    use_image(device, image);
}

void df(ByteView input) { upload("eDIPTFT43", input); }

void eep(ByteView input) { upload("eDIP240", input); }

void layout(ByteView input) { parse_layout(input, require_device("eDIPTFT43")); }

constexpr auto kImageTargets = std::to_array<Target>({
    {"bh7", bh7},
    {"df", df},
    {"eep", eep},
    {"layout", layout},
});

}  // namespace

std::span<const Target> image_targets() { return kImageTargets; }

}  // namespace edipc::fuzz
