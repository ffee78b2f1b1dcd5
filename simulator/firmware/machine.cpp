#include "simulator/firmware/machine.h"

#include <fmt/core.h>

#include "assets/standins/standins.h"
#include "simulator/commands/animations.h"
#include "simulator/commands/colours.h"
#include "simulator/commands/gauges.h"
#include "simulator/commands/inputs.h"
#include "simulator/commands/keys.h"
#include "simulator/commands/macros.h"
#include "simulator/commands/menus.h"
#include "simulator/commands/pictures.h"
#include "simulator/commands/shapes.h"
#include "simulator/commands/system.h"
#include "simulator/commands/terminal.h"
#include "simulator/commands/text.h"
#include "support/error.h"

namespace edipc::sim {
namespace {

constexpr std::size_t kSendBufferBytes = 4 << 20;
constexpr std::size_t kMostProblems = 100;

SpritePointer from_rom(const Machine& m, ObjectKind kind, int number) {
  if (kind == ObjectKind::kFont)
    return {SpritePointer(), &standins::font(m.device.rom_font(number)->standin)};
  if (kind == ObjectKind::kBorder) return std::make_shared<Sprite>(standins::border(number));
  return std::make_shared<Sprite>(Sprite{.frames = {standins::rom_pattern(number)}});
}

}  // namespace

Machine::Machine(const Device& model, const DisplayOptions& display_options)
    : device(model),
      options(display_options),
      flash(model, options.layout.value_or(model.scheme ? model.scheme->layout : Layout())),
      ram(model.screen) {}

void Machine::reset(ObjectId macro) {
  ram = Ram(device.screen);
  ram.settings = Settings::after_reset(device);
  started = now;
  told.clear();
  send_buffer.clear();
  reset_colours(*this);
  ram.terminal.window = ram.canvas.bounds();
  ram.terminal.tall_font = device.colours == ColourModel::kHighColour;
  if (device.colours == ColourModel::kMonochrome) {
    ram.terminal_layer.emplace(device.screen);
    ram.outputs = 0xFF;
  }
  for (const Command& command : reset_commands(device)) {
    if (command.spec->op != Op::kSet) execute(command);
  }
  trigger(*this, macro.kind, macro.number);
}

void Machine::execute(const Command& command) {
  for (const auto run : {run_system, run_shapes, run_text, run_terminal, run_pictures, run_colours,
                         run_gauges, run_keys, run_macros, run_animations, run_menus, run_inputs}) {
    if (run(*this, command)) return;
  }
  throw std::logic_error(fmt::format("the virtual display lacks #{}", command.spec->letters));
}

SpritePointer Machine::load(ObjectKind kind, int number) {
  const bool none =
      number == 0 && (kind == ObjectKind::kBorder ||
                      (kind == ObjectKind::kPattern && device.colours != ColourModel::kMonochrome));
  if (none) return nullptr;
  const ObjectId id{kind, number, page()};
  try {
    SpritePointer sprite = flash.sprite(id);
    if (!sprite && device.in_rom(kind, number)) sprite = from_rom(*this, kind, number);
    if (sprite && area(sprite->extent()) > 0) return sprite;
    problem(Severity::kWarning, fmt::format("{} is not in the display", describe({kind, number})));
  } catch (const InputError& error) {
    problem(Severity::kError, fmt::format("{} is damaged: {}", describe(id), error.what()));
  }
  return nullptr;
}

Bytes Machine::expand(ByteView text) const {
  return expand_strings(text, ram.settings[Role::kStringCode], [&](int number) {
    return flash.find({ObjectKind::kString, number, page()});
  });
}

void Machine::send(ByteView bytes) {
  if (reply_log.size() + bytes.size() <= kSendBufferBytes) append(reply_log, bytes);
  if (send_buffer.size() + bytes.size() <= kSendBufferBytes) {
    send_buffer.insert(send_buffer.end(), bytes.begin(), bytes.end());
  }
}

void Machine::reply(char letter, ByteView data) {
  Bytes message{kEscape, static_cast<std::uint8_t>(letter), static_cast<std::uint8_t>(data.size())};
  append(message, data);
  send(message);
}

void Machine::reply(char letter, std::initializer_list<int> data) {
  Bytes bytes;
  for (const int value : data) append_le(bytes, value, 1);
  reply(letter, bytes);
}

void Machine::problem(Severity severity, std::string message) {
  if (problems.size() >= kMostProblems || told.size() >= 10 * kMostProblems) return;
  if (told.insert(message).second) problems.push_back({severity, std::move(message)});
}

}  // namespace edipc::sim
