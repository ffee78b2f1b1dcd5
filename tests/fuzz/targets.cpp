#include "tests/fuzz/targets.h"

#include <libdeflate.h>

#include <stdexcept>

#include "assets/formats/bh7.h"
#include "assets/formats/blh_blv.h"
#include "assets/formats/fh7.h"
#include "assets/formats/fxt.h"
#include "assets/formats/g16_i16.h"
#include "assets/formats/instrument.h"
#include "assets/gauges/render.h"
#include "assets/pictures/files/picture_files.h"
#include "assets/pictures/files/png_chunks.h"
#include "backends/commands/disassemble.h"
#include "backends/commands/replies.h"
#include "backends/images/extract.h"
#include "backends/images/layout_file.h"
#include "backends/images/upload.h"
#include "compiler/compile.h"
#include "flasher/line/unit_log.h"
#include "flasher/ports/port_list.h"
#include "flasher/ports/telnet.h"
#include "preview/ui_script.h"
#include "simulator/link/serial_end.h"
#include "support/code_pages/decoder.h"
#include "support/error.h"
#include "support/os/windows_path.h"
#include "support/parallel.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc::fuzz {
namespace {

/// Larger pictures only take longer.
constexpr std::size_t kSmall = 4096;

void require(bool holds, const char* what) {
  if (!holds) throw std::logic_error(what);
}

const Device& device_of(ByteView& input) {
  const std::size_t index = input.empty() ? 0 : input[0] % all_devices().size();
  input = input.subspan(input.empty() ? 0 : 1);
  return all_devices()[index];
}

Compilation compile_text(std::string_view source) {
  CompileOptions options{.source = "/no-such-folder/fuzz.kmc", .index = true};
  options.overlay[options.source] = source;
  return compile(options);
}

void kmc(ByteView input) {
  Compilation result = compile_text(as_text(input));
  for (const Diagnostic& diagnostic : result.diagnostics) format_diagnostic(diagnostic);
  if (!result.program || !result.device->scheme) return;
  const FlashImage image = link_program(*result.program, result.device->scheme->layout);
  try {
    const Upload upload = read_upload(write_upload(*result.device, result.program->title, image));
    require(read_contents(upload).program.objects.size() == result.program->objects.size(),
            "objects were lost");
  } catch (const InputError& error) {
    require(false, error.what());
  }
}

void csv(ByteView input) {
  // The table must exist to be found; its text comes from the overlay.
  static const Path table = [] {
    Path path = std::filesystem::temp_directory_path() / "edipc-fuzz-table.csv";
    write_file(path, {});
    return path;
  }();
  CompileOptions options{.source = table.parent_path() / "fuzz.kmc"};
  options.overlay = {
      {options.source, "eDIPTFT43-A \"\"\nEN = 0\nDE = 1\nStringTable: <edipc-fuzz-table.csv>"},
      {table, std::string(as_text(input))}};
  compile(options);
}

void convert(ByteView input, const std::vector<Picture>& pictures) {
  if (pictures.size() * area(pictures[0].size) > kSmall) return;
  const int salt = input.back();
  const PictureOptions options{.max_size = Size{9, 7},
                               .max_depth = std::array{1, 4, 8, 16}[salt & 3],
                               .dithering = static_cast<Dithering>(salt >> 2 & 3),
                               .make_transparent = salt >> 4 & 1,
                               .margin = static_cast<Margin>(salt % 5),
                               .differences = salt > 127};
  for (const PictureOptions& chosen : {options, PictureOptions()}) {
    const Bytes record =
        convert_asset(AssetFormat::kG16Animation, {{"fuzz", to_bytes(input)}}, chosen).record;
    require(optimize_asset(AssetFormat::kG16Animation, record).size() <= record.size(),
            "optimising made it larger");
  }
}

void bmp(ByteView input) { convert(input, {read_bmp(input)}); }
void tga(ByteView input) { convert(input, {read_tga(input)}); }
void picture(ByteView input) { convert(input, read_pictures(input)); }

void fxt(ByteView input) {
  const Sprite font = read_fxt(input);
  require(read_fxt(as_bytes(write_fxt(font))) == font, "the FXT does not come back");
}

void g16(ByteView input) {
  const Sprite sprite = decode_g16(input);
  if (sprite.frames.size() * area(sprite.extent()) > kSmall) return;
  require(decode_g16(encode_g16(sprite)) == sprite, "the G16 does not come back");
  convert(input, to_pictures(sprite));
}

void i16(ByteView input) {
  const Instrument instrument = decode_i16(i16_record(input));
  if (instrument.sprite.frames.size() * area(instrument.sprite.extent()) > kSmall) return;
  require(decode_i16(encode_i16(instrument)).sprite == instrument.sprite,
          "the I16 does not come back");
  instrument_views(instrument);
}

void fh7(ByteView input) {
  const Sprite font = decode_fh7(input);
  require(decode_fh7(encode_fh7(font)) == font, "the FH7 does not come back");
}

void bh7(ByteView input) {
  const Sprite sprite = decode_bh7(input);
  require(decode_bh7(encode_bh7(sprite)) == sprite, "the BH7 does not come back");
}

sim::DisplayOptions impatient() { return {.work_limit = 300'000}; }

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

void script(ByteView input) {
  const Device& device = require_device("eDIP240");
  const UiScript steps("/no-such-folder/fuzz.uitest", input, device, nullptr);
  sim::Display display(device, impatient());
  // Long waits only take longer.
  if (steps.diagnostics().empty() && as_text(input).find("#M") == std::string_view::npos)
    steps.run(display, true);
}

void frames(ByteView input) {
  sim::Display display(require_device("eDIP240"), impatient());
  sim::SerialEnd end(display, {.fault_rate = input.size() % 2 == 0 ? 0 : 0.3});
  end.receive(input);
  display.advance(10ms);
  // Again with good checksums, and as what a host has to read.
  for (ByteView rest = input; rest.size() >= 2 && rest.size() >= rest[1] + 3U;
       rest = rest.subspan(rest[1] + 3)) {
    Bytes frame = to_bytes(rest.first(rest[1] + 2));
    unsigned sum = 0;
    for (const std::uint8_t byte : frame) sum += byte;
    append_le(frame, sum, 1);
    end.receive(frame);
  }
  end.take_output();
  for (const char* model : {"eDIPTFT43", "KIT320F"}) {
    for (const Reply& reply : parse_replies(find_device(model), input))
      describe(*find_device(model), reply);
  }
}

void commands(ByteView input) {
  const Device& device = device_of(input);
  static std::map<const Device*, FlashImage> images;
  if (device.default_fonts.size() > 1 && !images.contains(&device)) {
    const bool tft = device.has(ObjectKind::kBorder);
    Compilation built =
        compile_text(std::string(device.name) + "\nInclude <default_font.kmi>\n" +
                     (tft ? "Include <default_border.kmi>\nInclude <default_pattern.kmi>\n" : "") +
                     "Macro: 1\n#GP 1,1\nTouchMacro: 1\n#AL 0,0");
    const Frame frame = Frame::filled({5, 3}, 1);
    for (const auto& [kind, support] : device.kinds) {
      if (kind < ObjectKind::kButton || !is_asset(kind)) continue;
      built.program->objects.push_back(
          {{kind, 1},
           encode_asset(support.format, {.depth = tft ? 16 : 1, .frames = {frame, frame}}).record});
    }
    images[&device] = link_program(*built.program, device.scheme->layout);
  }
  sim::Display display(device, impatient());
  if (images.contains(&device)) display.load(images[&device]);
  // In two parts, with a finger down between them.
  display.receive(input.first(input.size() / 2));
  display.touch({10, 10});
  display.receive(input.subspan(input.size() / 2));
  display.touch({12, 40});
  display.release();
  display.set_inputs(0x55);
  display.set_analog(1, 1234);
  display.advance(700ms);
  if (input.size() % 16 == 0)
    require(area(display.screen().size) == area(device.screen), "the screen changed its size");
  disassemble(device, input);
}

void layout(ByteView input) { parse_layout(input, require_device("eDIPTFT43")); }

void telnet(ByteView input) {
  Telnet whole;
  Telnet parted;
  Bytes data = parted.receive(input.first(input.size() / 2));
  append(data, parted.receive(input.subspan(input.size() / 2)));
  require(whole.receive(input) == data, "the split changed the data");
  whole.take_output();
  whole.send(input);
  require(Telnet().receive(whole.take_output()) == to_bytes(input), "the data did not survive");
}

void unit_log(ByteView input) {
  require(highest_serial(std::string(as_text(input)) + "\n{\"serial\":5}") >= 5,
          "a serial number was missed");
}

void gauge(ByteView input) {
  const gauges::Gauge read = gauges::read_gauge(input, "/no-such-folder");
  // Only small ones are drawn, and none that would read a file.
  if (!read.size || area(*read.size) * read.steps > kSmall || (read.scale && read.scale->labels) ||
      !read.files().empty())
    return;
  const Instrument instrument = gauges::render_gauge(read, {}, {});
  require(decode_i16(encode_i16(instrument, RleMode::kShortest)).sprite.frames ==
              instrument.sprite.frames,
          "a gauge's frames changed");
}

// Checksums would keep a fuzzer from the filters, so the input is a kind, a width and bare rows.
void png_rows(ByteView input) {
  struct Kind {
    std::uint8_t depth, type, channels;
  };
  constexpr auto kKinds = std::to_array<Kind>(
      {{1, 0, 1}, {2, 0, 1}, {4, 0, 1}, {8, 0, 1}, {8, 2, 3}, {8, 4, 2}, {8, 6, 4}});
  ByteReader reader(input);
  const Kind kind = kKinds[reader.u8() % kKinds.size()];
  const auto width = static_cast<std::uint8_t>(1 + reader.u8() % 40);
  const std::size_t stride = 1 + (width * kind.depth * kind.channels + 7) / 8;
  const auto height =
      static_cast<std::uint8_t>(std::clamp<std::size_t>(reader.remaining() / stride, 1, 255));
  Bytes rows = to_bytes(reader.take(height * stride));
  for (std::size_t at = 0; at < rows.size(); at += stride) rows[at] %= 5;
  const auto read = [&] {
    Bytes packed(2 * rows.size() + 100);
    libdeflate_compressor* packer = libdeflate_alloc_compressor(0);
    packed.resize(
        libdeflate_zlib_compress(packer, rows.data(), rows.size(), packed.data(), packed.size()));
    libdeflate_free_compressor(packer);
    Bytes png = to_bytes("\x89PNG\r\n\x1A\n");
    append_chunk(png, "IHDR",
                 Bytes{0, 0, 0, width, 0, 0, 0, height, kind.depth, kind.type, 0, 0, 0});
    append_chunk(png, "IDAT", packed);
    append_chunk(png, "IEND", {});
    return read_png(png);
  };
  const Picture ours = read();
  // A byte too many leaves the file to libpng.
  rows.push_back(0);
  const Picture theirs = read();
  require(ours.pixels == theirs.pixels && ours.indices == theirs.indices,
          "libpng reads other pixels");
}

void code_page(ByteView input) {
  const std::span<const CodePageTable> tables = code_page_tables();
  const std::string_view names = tables[ByteReader(input).u8() % tables.size()].names;
  for (const std::string_view name :
       {split(names, ' ')[1], {"UTF-8"}, {"UTF-16LE"}, {"UTF-32BE"}}) {
    std::string text;
    decoder_for(name, tables)(input.subspan(1), text);
    require(to_utf8(to_utf32(text)) == text, "the result is not UTF-8");
  }
}

void windows_names(ByteView input) {
  const std::string text(as_text(input));
  PortInfo port;
  read_instance_id(text, port);
  const WindowsPath path = text;
  require(path.stem().string().size() <= text.size() &&
              path.parent_path().string().size() <= text.size() &&
              (path / path.lexically_normal()).empty() == text.empty(),
          "a part is longer than the whole");
  // Without what is Windows's own, the standard library is the judge.
  if (text.find_first_of("\\:") != std::string::npos || text.find("//") != std::string::npos)
    return;
  const std::filesystem::path usual = text;
  require(path.parent_path().string() == usual.parent_path() &&
              path.filename().string() == usual.filename() &&
              path.stem().string() == usual.stem() &&
              path.extension().string() == usual.extension() &&
              path.lexically_normal().string() == usual.lexically_normal() &&
              (path / "x").string() == usual / "x",
          "std::filesystem sees other parts");
}

constexpr auto kTargets = std::to_array<Target>({
    {"kmc", kmc},
    {"fxt", fxt},
    {"bmp", bmp},
    {"tga", tga},
    {"g16", g16},
    {"i16", i16},
    {"fh7", fh7},
    {"bh7", bh7},
    {"df", df},
    {"eep", eep},
    {"csv", csv},
    {"script", script},
    {"frames", frames},
    {"commands", commands},
    {"picture", picture},
    {"layout", layout},
    {"telnet", telnet},
    {"log", unit_log},
    {"gauge", gauge},
    {"png_rows", png_rows},
    {"code_page", code_page},
    {"windows_names", windows_names},
});

}  // namespace

std::span<const Target> all_targets() { return kTargets; }

void run_target(const Target& target, ByteView input) try {
  set_thread_limit(1);
  target.run(input);
} catch (const InputError&) {
  // A refusal.
}

}  // namespace edipc::fuzz
