// The fuzz targets for the host's C library: what a display sends it, and a field's UTF-8.
#include <deque>

#include "support/unicode.h"
#include "tests/fuzz/helpers.h"
#include "tests/host/library.h"

namespace edipc::fuzz {
namespace {

/// Stands in for a display whose send buffer holds `waiting`.
struct ScriptedLine {
  ByteView waiting{};
  /// 0 if `waiting` is what comes on the wire, frames and all.
  std::size_t packet_size = 0;
  Bytes written{};
  std::deque<std::uint8_t> answer{};

  void add_packet(std::uint8_t start, ByteView data) {
    auto sum = static_cast<std::uint8_t>(start + data.size());
    answer.insert(answer.end(), {start, static_cast<std::uint8_t>(data.size())});
    for (const std::uint8_t byte : data) {
      answer.push_back(byte);
      sum += byte;
    }
    answer.push_back(sum);
  }

  ByteView take(std::size_t most) {
    const ByteView taken = waiting.first(std::min(most, waiting.size()));
    waiting = waiting.subspan(taken.size());
    return taken;
  }

  void end_packet() {
    if (packet_size == 0) return;
    answer.push_back(0x06);
    if (written[0] == 0x12 && written[2] == 'P') add_packet(0x12, Bytes{255, 32, 200});
    if (written[0] == 0x12 && written[2] == 'S') add_packet(0x11, take(packet_size));
    written.clear();
  }

  int read(unsigned timeout) {
    if (packet_size == 0) return timeout == 0 || waiting.empty() ? -1 : take(1)[0];
    if (answer.empty()) return -1;
    const int byte = answer.front();
    answer.pop_front();
    return byte;
  }
};

edip_display host_on(ScriptedLine& line) {
  edip_port port = edip_uart_port(
      [](void* self, unsigned char byte) {
        static_cast<ScriptedLine*>(self)->written.push_back(byte);
      },
      [](void* self, unsigned timeout) { return static_cast<ScriptedLine*>(self)->read(timeout); },
      &line);
  port.end_packet = [](void* self) { static_cast<ScriptedLine*>(self)->end_packet(); };
  port.busy_ms = 200;
  edip_display display;
  edip_init(&display, &port, 255);
  return display;
}

/// The kind and data of all events, a byte at a time, so that it does not show where pieces end.
Bytes poll_to_the_end(edip_display& display, const ScriptedLine& line) {
  Bytes seen;
  for (;;) {
    edip_event event{};
    edip_poll(&display, &event);
    require(display.used <= EDIP_INBOX_BYTES, "the inbox overflowed");
    if (event.kind == EDIP_EVENT_NONE && line.waiting.empty()) return seen;
    require(
        event.data >= display.inbox && event.data + event.length <= display.inbox + display.used,
        "an event lies outside the inbox");
    if (event.kind != EDIP_EVENT_NONE && event.length == 0) append_le(seen, event.kind, 1);
    for (int i = 0; i < event.length; ++i) {
      append_le(seen, event.kind, 1);
      seen.push_back(event.data[i]);
    }
  }
}

void host_replies(ByteView input) {
  std::optional<Bytes> first;
  for (const std::size_t packet_size : {32, 1, 7}) {
    ScriptedLine line{input, packet_size};
    edip_display display = host_on(line);
    const Bytes seen = poll_to_the_end(display, line);
    require(seen == first.value_or(seen), "the packets' size changed the events");
    first = seen;
  }
  // Through the check, in packets that are too large for it, and as raw bytes on the wire.
  for (const std::size_t packet_size : {32, 64, 0}) {
    ScriptedLine line{input, packet_size};
    edip_display display = host_on(line);
    const edip_image image{480, 272, 1, 2, 3, 1};
    edip_check(&display, &image);
    poll_to_the_end(display, line);
  }
}

/// A font of "A", and of "é", "€" and "😀" as the codes 1 to 3, in a field without commands.
void host_text(ByteView input) {
  const Bytes parts = {0, 0, 0, 0, 0, 0, 255, EDIP_BAD_VALUE};
  const Bytes glyphs = {1,    'A',  0, 0, 'A', 0, 1,    0xE9, 0, 0, 1, 0, 1,
                        0xAC, 0x20, 0, 2, 0,   1, 0x00, 0xF6, 1, 3, 0, 0};
  const std::map<char32_t, std::uint8_t> codes = {{'A', 'A'}, {U'é', 1}, {U'€', 2}, {U'😀', 3}};
  const edip_field field{parts.data(), glyphs.data(), 1, 0, 1, '.'};
  const std::string text(as_text(input).substr(0, as_text(input).find('\0')));
  Bytes expected;
  bool is_known = true;
  for (std::size_t at = 0; at < text.size() && is_known;) {
    const auto code = codes.find(next_character(text, at));
    is_known = code != codes.end();
    if (is_known) expected.push_back(code->second);
  }
  ScriptedLine line;
  edip_display display = host_on(line);
  display.packet_size = 0;
  const bool is_sent = edip_set_text(&display, &field, text.c_str()) == EDIP_OK;
  require(is_sent == is_known, "it read the UTF-8 in another way than utf8proc");
  require(line.written == (is_known ? expected : Bytes()), "it sent other letters");
}

constexpr auto kHostTargets = std::to_array<Target>({
    {"host_replies", host_replies},
    {"host_text", host_text},
});

}  // namespace

std::span<const Target> host_targets() { return kHostTargets; }

}  // namespace edipc::fuzz
