#include "tests/helpers/testing.h"

#include <random>

#include "backends/bytecode/command.h"
#include "support/os/disk.h"
#include "support/text.h"

namespace edipc::test {
namespace {

constexpr std::string_view kLetters = "RGBYW. ";
constexpr std::array<Rgba, 7> kColours = {
    {{255, 0, 0}, {0, 255, 0}, {0, 0, 255}, {255, 255, 0}, kWhite, kBlack, kClear}};

Size size_of(std::string_view rows) {
  return {static_cast<int>(split(rows, '/')[0].size()), static_cast<int>(split(rows, '/').size())};
}

}  // namespace

Bytes hex(std::string_view text) {
  Bytes bytes;
  bool quoted = false;
  for (const std::string_view part : split(text, '\'')) {
    for (const std::string_view word : split(part, ' ')) {
      if (!quoted && !word.empty()) append_le(bytes, std::stoul(std::string(word), nullptr, 16), 1);
    }
    if (std::exchange(quoted, !quoted)) append(bytes, part);
  }
  return bytes;
}

std::string error_of(const std::function<void()>& work) try {
  work();
  return "no error";
} catch (const Error& error) {
  return error.what() + ("; " + error.remedy());
}

Frame frame_of(std::string_view rows) {
  Frame frame{.size = size_of(rows)};
  for (const char c : rows) {
    if (c != '/') frame.pixels.push_back(static_cast<Pixel>(c == '#' ? 1 : c == '.' ? 0 : c - '0'));
  }
  return frame;
}

Picture picture_of(std::string_view rows) {
  Picture picture{.size = size_of(rows)};
  for (const char c : rows) {
    if (c != '/') picture.pixels.push_back(kColours.at(kLetters.find(c)));
  }
  return picture;
}

std::string art_of(const Picture& picture) {
  std::string art;
  for (std::size_t i = 0; i < area(picture.size); ++i) {
    if (i > 0 && i % picture.size.width == 0) art += '/';
    const auto* found = std::ranges::find(kColours, picture.at(i).a == 0 ? kClear : picture.at(i));
    art += found != kColours.end() ? kLetters[found - kColours.begin()] : '?';
  }
  return art;
}

Compilation compile_text(std::string_view source, const Path& folder, CompileOptions options) {
  options.source = folder / "test.kmc";
  options.overlay[os::real_path(options.source)] = source;
  return compile(options);
}

std::string messages_of(const Compilation& compilation) {
  std::string text;
  for (const Diagnostic& diagnostic : compilation.diagnostics)
    text += format_diagnostic(diagnostic);
  return text;
}

Bytes bytes_of(const Compilation& compilation, ObjectId id) {
  const Program program = compilation.program.value_or(Program());
  for (const Object& object : program.objects) {
    if (object.id == id) return object.bytes;
  }
  ADD_FAILURE() << "there is no " << describe(id) << '\n' << messages_of(compilation);
  return {};
}

Upload upload_of(Program program, const Layout* layout) {
  const FlashImage image =
      link_program(program, layout != nullptr ? *layout : *program.device->layout);
  return read_upload(write_upload(*program.device->layout, program.title, image));
}

Program filler_program(std::string_view model, std::size_t bytes, unsigned seed) {
  Program program{&require_device(model), to_bytes("filler")};
  std::mt19937 random(seed);
  Bytes filler(bytes);
  for (std::uint8_t& byte : filler) byte = static_cast<std::uint8_t>(random());
  program.objects.push_back({{ObjectKind::kFont, 15}, filler});
  program.objects.push_back(
      {{ObjectKind::kMacro, 1}, command_bytes(*program.device, "SB", {}, as_bytes("one"))});
  return program;
}

}  // namespace edipc::test
