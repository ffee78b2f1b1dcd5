#include "simulator/display.h"

#include "simulator/actions/inputs.h"
#include "simulator/actions/macros.h"
#include "simulator/actions/touch.h"
#include "simulator/drawing/render.h"
#include "simulator/firmware/interpreter.h"
#include "simulator/firmware/samples.h"

namespace edipc::sim {

class Display::Core {
 public:
  Core(const Device& device, const DisplayOptions& options) : m(device, options), interpreter(m) {
    m.reset({});
  }

  /// Does all that can be done without time passing.
  void run() {
    while (m.now >= m.busy_until && !m.ram.asleep) {
      if (std::exchange(restarting, false)) {
        m.reset(m.device.power_on_macro);
        ++restarts;
      } else if (std::exchange(m.restart_wanted, false)) {
        restarting = true;
        interpreter.drop_input();
        m.busy_until = m.now + m.options.restart_time;
      } else if (!step()) {
        m.pinned_page.reset();
        return;
      }
    }
  }

  bool step() {
    if (!samples.empty()) draw_due_samples(m, samples);
    return interpreter.step();
  }

  /// When something next happens by itself. A process waits for the command that is on its way, as
  /// it must for a flash write.
  [[nodiscard]] std::optional<Duration> next_event() const {
    if (m.now < m.busy_until) return m.busy_until;
    if (interpreter.inside_command()) return std::nullopt;
    return next_timer(m);
  }

  void advance(Duration time) {
    const Duration end = m.now + time;
    for (run(); !m.ram.asleep; run()) {
      const bool busy = m.now < m.busy_until;
      const std::optional<Duration> next = next_event();
      if (!next || *next > end) break;
      m.now = std::max(m.now, *next);
      if (!busy) fire_timer(m);
    }
    m.now = end;
  }

  /// Runs an event from outside, unless the display is restarting or asleep.
  template <typename Event>
  void happen(const Event& event) {
    if (!restarting && !m.ram.asleep) event();
    run();
  }

  Machine m;
  Interpreter interpreter;
  std::vector<Sample> samples;
  bool restarting = false;
  unsigned restarts = 0;
  unsigned power_ons = 0;
};

Display::Display(const Device& device, const DisplayOptions& options)
    : core_(std::make_unique<Core>(device, options)) {}

Display::~Display() = default;

const Device& Display::device() const { return core_->m.device; }
const DisplayOptions& Display::options() const { return core_->m.options; }
Firmware Display::firmware() const { return core_->m.firmware(); }

void Display::load(const FlashImage& image) { core_->m.flash.load(image); }
FlashImage Display::flash_image() const { return core_->m.flash.image(); }

void Display::show_samples(std::vector<Sample> samples) { core_->samples = std::move(samples); }

void Display::load_host_macros(const Program& program) {
  for (const Object& object : program.objects)
    core_->m.flash.host_objects[object.id] = object.bytes;
}

void Display::power_on(std::optional<Page> page) {
  core_->interpreter.drop_input();
  core_->restarting = false;
  ++core_->power_ons;
  core_->m.busy_until = core_->m.now;
  core_->m.reset(device().power_on_macro);
  core_->m.pinned_page = page;
  set_page(page.value_or(Page{}));
  core_->run();
}

unsigned Display::restarts() const { return core_->restarts; }
unsigned Display::resets() const { return core_->restarts + core_->power_ons; }
bool Display::deaf() const { return core_->restarting || core_->m.ram.asleep; }
bool Display::writing() const { return core_->m.now < core_->m.writing_until; }

int Display::software_address() const { return core_->m.ram.settings[Role::kBusAddress]; }

std::size_t Display::free_space() const {
  const std::size_t capacity = device().link.buffer_bytes;
  return capacity - std::min(capacity, core_->interpreter.backlog());
}

void Display::receive(ByteView bytes) {
  core_->happen([&] { core_->interpreter.receive(bytes); });
}

std::size_t Display::replies_waiting() const { return core_->m.send_buffer.size(); }

Bytes Display::take_replies(std::size_t most) {
  auto& buffer = core_->m.send_buffer;
  const auto end = buffer.begin() + static_cast<std::ptrdiff_t>(std::min(most, buffer.size()));
  Bytes replies(buffer.begin(), end);
  buffer.erase(buffer.begin(), end);
  return replies;
}

Bytes Display::take_reply_log() { return std::exchange(core_->m.reply_log, {}); }

Duration Display::now() const { return core_->m.now; }
void Display::advance(Duration time) { core_->advance(time); }
bool Display::inside_command() const { return core_->interpreter.inside_command(); }

void Display::settle() {
  constexpr Duration kPatience = 30min;
  Machine& m = core_->m;
  const Duration limit = m.now + kPatience;
  for (core_->run(); m.now < m.busy_until && !m.ram.asleep; core_->run()) {
    if (m.now > limit) {
      m.problem(Severity::kError, "stopped a macro that seems endless: " + call_chain(m));
      m.ram.call_stack.clear();
      core_->interpreter.drop_input();
    }
    m.now = m.busy_until;
  }
}

void Display::touch(Point point) {
  Machine& m = core_->m;
  if (m.ram.asleep && m.ram.asleep->wakes_on_touch) {
    m.ram.asleep.reset();
    trigger(m, ObjectKind::kWakeUpTouchMacro, 0);
    core_->run();
    return;
  }
  core_->happen([&] { sim::touch(m, point); });
}

Point Display::finger_for(Point dot) const { return through_panel(core_->m, dot); }

void Display::release() {
  core_->happen([&] { sim::release(core_->m); });
}

void Display::set_inputs(int levels) {
  core_->happen([&] { change_inputs(core_->m, levels & 0xFF); });
}

void Display::set_analog(int channel, int millivolts) {
  core_->m.millivolts.at(channel - 1) = millivolts;
  core_->happen([&] { scan_analog(core_->m); });
}

void Display::press_key(int key) {
  core_->happen([&] { press_matrix_key(core_->m, key); });
}

void Display::set_page(Page page) {
  core_->m.ram.settings[Tool::kGeneral].set(Role::kPage, number_of(page));
}

bool Display::run_macro(ObjectKind kind, int number) {
  core_->m.ram.automatic.reset();
  const bool defined = trigger(core_->m, kind, number);
  core_->run();
  return defined;
}

Picture Display::screen() const { return render(core_->m); }

DisplayStatus Display::status() const {
  const Machine& m = core_->m;
  const bool lit = m.now < m.ram.light_until && (!m.ram.asleep || m.ram.asleep->keeps_light);
  return {number_of(m.page()), m.inputs, m.ram.outputs, lit ? m.ram.brightness : 0, m.millivolts};
}

Origin Display::origin_of(Point point) const {
  const Ram& ram = core_->m.ram;
  const Canvas& canvas = ram.frozen ? *ram.frozen : ram.canvas;
  if (!canvas.bounds().contains(point)) return {};
  const bool in_terminal = ram.terminal_layer && ram.terminal.visible &&
                           ram.terminal_layer->bounds().contains(point) &&
                           ram.terminal_layer->at(point).value != 0;
  return (in_terminal ? *ram.terminal_layer : canvas).origin_at(point);
}

std::vector<TouchAreaView> Display::touch_areas() const { return touch_area_views(core_->m); }
std::vector<ShownText> Display::shown_texts() const { return read_screen(core_->m); }
std::vector<DrawnText> Display::take_drawn_texts() {
  return std::exchange(core_->m.drawn_texts, {});
}
std::vector<Traffic> Display::take_traffic() { return std::exchange(core_->m.traffic, {}); }

std::vector<Diagnostic> Display::take_problems() { return std::exchange(core_->m.problems, {}); }

}  // namespace edipc::sim
