#include "simulator/actions/system.h"

#include "simulator/actions/inputs.h"
#include "simulator/actions/terminal.h"

namespace edipc::sim {
namespace {

constexpr int kKeepBrightness = 250;
constexpr int kOffAtOnce = 254;

struct FlashCrcs {
  int computed;
  int stored;
};

FlashCrcs crcs_of(const Machine& m, const FlashImage& image) {
  if (image.size() == 0) return {0, 0xFFFF};
  if (m.options.reports_whole_crc) return {image.whole_crc(), image.whole_crc()};
  return {m.flash.computed_crc(image), m.flash.stored_crc(image)};
}

void send_info(Machine& m) {
  const Size screen = m.ram.canvas.size();
  Bytes info;
  for (const int field : {screen.width, screen.height, static_cast<int>(m.firmware()) | 'A' << 8,
                          '+' | '+' << 8, m.options.rom_crc, m.options.rom_crc,
                          static_cast<int>(m.flash.layout().capacity() / 1024)}) {
    append_le(info, field, 2);
  }
  if (m.firmware() >= m.device.link.first_flash_crc) {
    const FlashImage image = m.flash.image();
    m.ram.canvas.work += image.size();
    const FlashCrcs crcs = crcs_of(m, image);
    append_le(info, crcs.computed, 2);
    append_le(info, crcs.stored, 2);
    append_le(info, image.size(), 3);
  }
  m.reply('I', info);
}

void send_version(Machine& m) {
  const std::string version = version_text(m);
  if (m.device.link.bare_replies) {
    m.send(as_bytes(version + '\0'));
  } else {
    m.reply('V', as_bytes(version));
  }
}

void switch_backlight(Machine& m, int state) {
  Duration& until = m.ram.light_until;
  if (state == 2 && !m.device.has_escape) state = m.now < until ? 0 : 1;
  if (m.device.colours == ColourModel::kSixteen) {
    m.ram.brightness = state == 2 ? 50 : 100;
    state = std::min(state, 1);
  }
  until = state == 1 ? Duration::max() : m.now + tenths(state);
}

void read_eeprom(Machine& m, const Command& c) {
  Bytes data(c[1]);
  for (std::size_t i = 0; i < data.size(); ++i)
    data[i] = m.user_eeprom[(c[0] + i) % m.user_eeprom.size()];
  m.reply('E', data);
}

void write_eeprom(Machine& m, const Command& c) {
  for (std::size_t i = 0; i < c.tail.size(); ++i)
    m.user_eeprom[(c[0] + i) % m.user_eeprom.size()] = c.tail[i];
}

Sleep sleep_for(const Command& c) {
  if (!c.find(Role::kMode)) return {.wakes_on_touch = (c[0] & 2) != 0};
  return {.wakes_on_touch = c[1] != 0, .keeps_picture = c[0] >= 1, .keeps_light = c[0] >= 2};
}

}  // namespace

bool run_system(Machine& m, const Command& c) {
  Ram& ram = m.ram;
  const Op op = c.spec->op;
  switch (op) {
    case Op::kSet:
      ram.settings.apply(m.device, c);
      if (m.pinned_page) ram.settings[Tool::kGeneral].set(Role::kPage, number_of(*m.pinned_page));
      if (c.find(Role::kAnalogScan)) scan_analog(m);
      break;
    case Op::kUnseen:
      break;
    case Op::kOrientation:
      ram.settings.apply(m.device, c);
      ram.canvas.set_orientation(c[0]);
      if (ram.terminal_layer) ram.terminal_layer->set_orientation(c[0]);
      ram.terminal.window = ram.canvas.bounds();
      ram.terminal.cursor = {};
      break;
    case Op::kScreenOff:
    case Op::kScreenOn:
      ram.screen_on = op == Op::kScreenOn;
      break;
    case Op::kBacklight:
      switch_backlight(m, c[0]);
      break;
    case Op::kBrightness:
      if (c[0] != kKeepBrightness) ram.brightness = c[0] == kOffAtOnce ? 0 : std::min(c[0], 100);
      break;
    case Op::kBrighter:
    case Op::kDarker:
      ram.brightness = std::clamp(ram.brightness + (op == Op::kBrighter ? 1 : -1), 0, 100);
      break;
    case Op::kSendBytes:
      m.send(c.tail);
      break;
    case Op::kSendVersion:
      send_version(m);
      break;
    case Op::kSendTitle:
      m.reply('J', m.flash.title());
      break;
    case Op::kSendInfo:
      send_info(m);
      break;
    case Op::kReadEeprom:
      read_eeprom(m, c);
      break;
    case Op::kWriteEeprom:
      write_eeprom(m, c);
      break;
    case Op::kReadI2c:
      // Nothing is on the virtual bus, which therefore reads high.
      m.reply('I', Bytes(c[1], 0xFF));
      break;
    case Op::kPowerDown:
      ram.asleep = sleep_for(c);
      break;
    case Op::kRestart:
      m.restart_wanted = true;
      break;
    default:
      return false;
  }
  return true;
}

}  // namespace edipc::sim
