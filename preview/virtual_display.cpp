#include "preview/virtual_display.h"

#include "support/error.h"

namespace edipc {

std::unique_ptr<sim::Display> make_display(const Project& project, sim::DisplayOptions options) {
  options.layout = project.layout;
  auto display = std::make_unique<sim::Display>(*project.device, options);
  if (project.upload && project.upload->image) {
    display->load(*project.upload->image);
  } else {
    display->load_host_macros(project.program);
  }
  return display;
}

void show_field_samples(sim::Display& display, const Project& project) {
  std::vector<sim::Sample> samples;
  for (const Field& field : project.compilation.fields) {
    for (const FieldShowing& showing : field.showings)
      samples.push_back({showing.macro, showing.offset, showing.sample});
  }
  display.show_samples(std::move(samples));
}

Program program_in(const sim::Display& display) {
  const Device& device = display.device();
  const FlashImage image = display.flash_image();
  if (!device.layout || image.size() == 0) return {&device};
  try {
    const Layout layout = display.options().layout.value_or(*device.layout);
    return read_image(device, image, layout).program;
  } catch (const InputError&) {
    return {&device};
  }
}

Picture preview_area(const Device& device, const FlashImage& image, ByteView commands,
                     const Rect& area) {
  sim::Display display(device);
  display.load(image);
  display.power_on();
  display.receive(commands);
  display.settle();
  const Picture screen = display.screen();
  Picture part{.size = area.size()};
  for (int y = area.top; y <= area.bottom; ++y) {
    for (int x = area.left; x <= area.right; ++x) part.pixels.push_back(screen.at(x, y));
  }
  return part;
}

BuildOptions for_simulation(BuildOptions options) {
  options.assumed_layout = true;
  options.notes = false;
  return options;
}

void require_known_layout(const Project& project, const Path& file) {
  if (project.upload && !project.upload->image) program_of(project, file);
}

}  // namespace edipc
