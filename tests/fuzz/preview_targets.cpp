// The fuzz targets for UI scripts and the virtual display.
#include "backends/bytecode/disassemble.h"
#include "preview/screen_text.h"
#include "preview/scripts/ui_script.h"
#include "tests/fuzz/helpers.h"

namespace edipc::fuzz {
namespace {

sim::DisplayOptions watched() {
  sim::DisplayOptions options = impatient();
  options.tracks_text = true;
  options.tracks_traffic = true;
  return options;
}

void script(ByteView input) {
  const Device& device = require_device("eDIP240");
  const UiScript steps("/no-such-folder/fuzz.uitest", input, device, {.update = true});
  sim::Display display(device, watched());
  // Long waits only take longer.
  if (steps.diagnostics().empty() && as_text(input).find("#M") == std::string_view::npos)
    steps.run(display);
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
    images[&device] = link_program(*built.program, device.layout.value_or(Layout()));
  }
  sim::Display display(device, watched());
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
  if (input.size() % 16 == 0) {
    require(area(display.screen().size) == area(device.screen), "the screen changed its size");
    require(!ScreenText(display, nullptr).describe().empty(), "the screen has no description");
    Monitor(nullptr, {}).look_at(display);
  }
  disassemble(device, input);
}

constexpr auto kPreviewTargets = std::to_array<Target>({
    {"script", script},
    {"commands", commands},
});

}  // namespace

std::span<const Target> preview_targets() { return kPreviewTargets; }

}  // namespace edipc::fuzz
