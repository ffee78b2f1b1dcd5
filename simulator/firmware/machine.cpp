#include "simulator/firmware/machine.h"

#include <fmt/core.h>

#include "assets/standins/standins.h"
#include "simulator/actions/animations.h"
#include "simulator/actions/colours.h"
#include "simulator/actions/gauges.h"
#include "simulator/actions/inputs.h"
#include "simulator/actions/keyboard.h"
#include "simulator/actions/keys.h"
#include "simulator/actions/macros.h"
#include "simulator/actions/menus.h"
#include "simulator/actions/pictures.h"
#include "simulator/actions/shapes.h"
#include "simulator/actions/system.h"
#include "simulator/actions/terminal.h"
#include "simulator/actions/text.h"
#include "simulator/actions/touch.h"
#include "support/error.h"

namespace edipc::sim {
namespace {

constexpr std::size_t kSendBufferBytes = 4 << 20;
constexpr std::size_t kMostProblems = 100;

SpritePointer shared_font(const NamedFont& font) {
  return {SpritePointer(), &standins::font(font.standin)};
}

SpritePointer from_rom(const Machine& m, ObjectKind kind, int number) {
  if (kind == ObjectKind::kFont) return shared_font(*m.device.rom_font(number));
  const bool edip = m.device.colours == ColourModel::kMonochrome && m.device.has_escape;
  if (kind == ObjectKind::kBorder)
    return std::make_shared<Sprite>(edip ? standins::monochrome_border(number)
                                         : standins::kit_border(number));
  return std::make_shared<Sprite>(Sprite{
      .frames = {edip ? standins::monochrome_pattern(number) : standins::kit_pattern(number)}});
}

// A new display holds these. Where edipc's image is only a guess, no real display gets it, and so
// they stay.
SpritePointer preloaded(const Machine& m, ObjectKind kind, int number) {
  const Device& device = m.device;
  if (!device.layout || (!m.flash.blank() && m.flash.layout().is_real())) return nullptr;
  if (kind == ObjectKind::kFont && device.default_font(number) != nullptr)
    return shared_font(*device.default_font(number));
  if (device.colours != ColourModel::kHighColour) return nullptr;
  if (kind == ObjectKind::kPattern && number <= 20)
    return std::make_shared<Sprite>(Sprite{.frames = {standins::tft_pattern(number)}});
  return kind == ObjectKind::kBorder ? std::make_shared<Sprite>(standins::border(number)) : nullptr;
}

bool notes_traffic(const Machine& m) {
  return m.options.tracks_traffic && m.traffic.size() < Machine::kMostNoted;
}

}  // namespace

Machine::Machine(const Device& model, const DisplayOptions& display_options)
    : device(model),
      options(display_options),
      flash(model, options.layout.value_or(model.layout.value_or(Layout()))),
      ram(model.screen) {}

void Machine::reset(ObjectId macro) {
  ram = Ram(device.screen);
  if (options.tracks_origins) ram.canvas.track_origins();
  ram.settings = Settings::after_reset(device);
  started = now;
  told.clear();
  send_buffer.clear();
  reset_colours(*this);
  ram.terminal.window = ram.canvas.bounds();
  ram.terminal.tall_font = device.colours == ColourModel::kHighColour;
  if (device.colours == ColourModel::kMonochrome) {
    ram.terminal_layer.emplace(device.screen);
    if (options.tracks_origins) ram.terminal_layer->track_origins();
    ram.outputs = 0xFF;
  }
  for (const Command& command : reset_commands(device)) {
    if (command.spec->op != Op::kSet) execute(command);
  }
  trigger(*this, macro.kind, macro.number);
}

void Machine::draw_as(const Origin& origin) {
  ram.canvas.origin = origin;
  if (ram.terminal_layer) ram.terminal_layer->origin = origin;
}

void Machine::execute(Command command) {
  const Firmware needed =
      device.firmware_for(*command.spec, command.numbers.empty() ? -1 : command[0]);
  if (firmware() < needed) {
    problem(Severity::kWarning,
            fmt::format("skipped #{}, which needs firmware {}", command.spec->letters,
                        to_string(needed)),
            "firmware");
    return;
  }
  command.clamp_to(ram.canvas.size());
  for (const auto run :
       {run_system, run_shapes, run_text, run_terminal, run_pictures, run_colours, run_gauges,
        run_keys, run_macros, run_animations, run_menus, run_inputs, run_keyboard}) {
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
    if (!sprite) sprite = preloaded(*this, kind, number);
    if (sprite && area(sprite->extent()) > 0) return sprite;
    problem(Severity::kWarning, fmt::format("{} is not in the display", describe({kind, number})),
            "undefined-asset");
  } catch (const InputError& error) {
    problem(Severity::kError, fmt::format("{} is damaged: {}", describe(id), error.what()));
  }
  return nullptr;
}

std::shared_ptr<const Instrument> Machine::load_instrument(int number) {
  // That reports what is missing or damaged.
  if (!load(ObjectKind::kInstrument, number)) return nullptr;
  return std::make_shared<Instrument>(
      decode_i16(flash.find({ObjectKind::kInstrument, number, page()})));
}

Bytes Machine::expand(ByteView text) const {
  return expand_strings(text, ram.settings[Role::kStringCode], [&](int number) {
    return flash.find({ObjectKind::kString, number, page()});
  });
}

void Machine::send(ByteView bytes) {
  if (notes_traffic(*this)) traffic.push_back({Traffic::Kind::kReply, now, to_bytes(bytes)});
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

void Machine::problem(Severity severity, std::string message, std::string name) {
  if (problems.size() >= kMostProblems || told.size() >= 10 * kMostProblems) return;
  if (told.insert(message).second)
    problems.push_back({severity, std::move(message), "", std::move(name)});
}

void Machine::hear_command(const Command& command, ByteView bytes) {
  if (!notes_traffic(*this)) return;
  traffic.push_back({Traffic::Kind::kCommand, now, to_bytes(bytes), command,
                     std::make_shared<Settings>(ram.settings)});
  if (command.spec->tool == Tool::kKey && command.area())
    traffic.back().keys = touch_area_views(*this);
}

void Machine::hear_text(ByteView bytes) {
  if (!notes_traffic(*this)) return;
  if (traffic.empty() || traffic.back().kind != Traffic::Kind::kText)
    traffic.push_back({Traffic::Kind::kText, now});
  append(traffic.back().bytes, bytes);
}

void Machine::hear_upload(ByteView header) {
  if (notes_traffic(*this)) traffic.push_back({Traffic::Kind::kUpload, now, to_bytes(header)});
}

}  // namespace edipc::sim
