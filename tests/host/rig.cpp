#include "tests/host/rig.h"

#include <fmt/core.h>

#include <utility>

#include "host/field_tables.h"

namespace edipc::test {
namespace {

std::string words_for(const edip_event& event) {
  const char letter = static_cast<char>(event.kind);
  if (event.kind == EDIP_EVENT_DATA) return fmt::format("data {}", event.number);
  if (event.kind == EDIP_EVENT_LOST) return "lost";
  if (event.kind == EDIP_EVENT_RESTARTED) return "restarted";
  if (event.kind == EDIP_EVENT_TOUCH)
    return fmt::format("H {} {},{}", event.number, event.x, event.y);
  if (std::string_view("VJIWEU").find(letter) != std::string_view::npos)
    return fmt::format("{} {}", letter, as_text({event.data, event.length}));
  return fmt::format("{} {} {}", letter, event.number, event.value);
}

Rig& rig_of(void* context) { return *static_cast<Rig*>(context); }

}  // namespace

Panel::Panel(std::string_view source, CompileOptions options)
    : compilation(compile_text(source, "/no-such-folder", std::move(options))) {
  if (!compilation.program) throw std::runtime_error(messages_of(compilation));
  program = *compilation.program;
  if (program.device->layout) upload = upload_of(program);
}

edip_field Panel::field(std::string_view name) {
  const Field& field = compilation.fields.at(
      std::ranges::find(compilation.fields, name, &Field::name) - compilation.fields.begin());
  const Bytes& parts = tables_.emplace_back(encode_field_parts(field));
  const Bytes& glyphs = tables_.emplace_back(encode_field_glyphs(field));
  return {parts.data(),
          glyphs.data(),
          static_cast<std::uint16_t>(field.width),
          static_cast<std::uint16_t>(field.unit_width),
          static_cast<std::uint8_t>(field.lines),
          static_cast<std::uint8_t>(field.decimal_mark)};
}

edip_image Panel::image() const {
  const Device& device = *program.device;
  const ImageFigures figures = upload.figures.value_or(ImageFigures{});
  return {static_cast<std::uint16_t>(device.screen.width),
          static_cast<std::uint16_t>(device.screen.height),
          static_cast<std::uint32_t>(figures.size),
          upload.stored_crc(),
          figures.crc,
          device.colours == ColourModel::kHighColour};
}

Rig::Rig(const Panel& panel, const RigOptions& options)
    : display(*panel.program.device, options.display), line_(options.line), bus_(options.bus) {
  if (panel.upload.image) {
    display.load(*panel.upload.image);
  } else {
    display.load_host_macros(panel.program);
  }
  switch_on();

  edip_port port = edip_uart_port(
      [](void* context, unsigned char byte) { rig_of(context).packet_.push_back(byte); },
      [](void* context, unsigned timeout) { return rig_of(context).read(timeout); }, this);
  port.end_packet = [](void* context) { rig_of(context).end_packet(); };
  if (bus_ == Bus::kClocked)
    port.wait = [](void* context, unsigned time) { rig_of(context).display.advance(time * 1ms); };
  port.echoes = options.line.echo ? 1 : 0;
  const LinkTraits& link = panel.program.device->link;
  edip_init(&host, &port, static_cast<std::uint8_t>(options.line.protocol ? link.packet_bytes : 0));
  host.may_lack_settings = link.first_settings_query != Firmware{} ? 1 : 0;
  if (options.line.address != 7) host.address = static_cast<std::int16_t>(options.line.address);
}

void Rig::switch_on() {
  end = std::make_unique<sim::SerialEnd>(display, line_);
  display.power_on();
  display.settle();
}

void Rig::end_packet() {
  Bytes packet = packets.emplace_back(std::exchange(packet_, {}));
  if (on_packet) on_packet(packet);
  end->receive(packet);
  Bytes answer = end->take_output();
  if (on_answer) on_answer(answer);
  arrived_.insert(arrived_.end(), answer.begin(), answer.end());
}

int Rig::read(unsigned milliseconds) {
  if (noise) {
    display.advance(1ms);
    return noise();
  }
  if (arrived_.empty() && bus_ == Bus::kUart) {
    for (const std::uint8_t byte : end->take_output()) arrived_.push_back(byte);
    if (arrived_.empty() && milliseconds > 0) display.advance(milliseconds * 1ms);
  }
  if (arrived_.empty()) return bus_ == Bus::kClocked ? 0xFF : -1;
  const int byte = arrived_.front();
  arrived_.pop_front();
  return byte;
}

void Rig::tap(Point point) {
  display.touch(point);
  display.release();
}

Words Rig::events() {
  Words all;
  for (int polls = 0; polls < 10'000; ++polls) {
    edip_event event{};
    if (edip_poll(&host, &event) != EDIP_OK) continue;
    if (event.kind == EDIP_EVENT_NONE) return all;
    all.push_back(words_for(event));
  }
  ADD_FAILURE() << "the polls never came to rest";
  return all;
}

}  // namespace edipc::test
