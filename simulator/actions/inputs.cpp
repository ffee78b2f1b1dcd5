#include "simulator/actions/inputs.h"

#include "simulator/actions/gauges.h"
#include "simulator/actions/macros.h"
#include "simulator/actions/terminal.h"
#include "simulator/drawing/readout.h"

namespace edipc::sim {
namespace {

enum AnalogEvent {
  kChange,
  kFalls,
  kRises,
  kBelowLower,
  kAboveLower,
  kBelowUpper,
  kAboveUpper,
  kOutside,
  kInside,
  kBelowOther,
  kEventsPerChannel
};
constexpr int kFirstRisingEdge = 9;

/// Runs the macro that an event is assigned to, which at first has the event's own number.
bool raise(Machine& m, ObjectKind kind, int event) {
  const auto assigned = m.ram.assignments.find({kind, event});
  return trigger(m, kind, assigned != m.ram.assignments.end() ? assigned->second : event);
}

int levels_of(const Machine& m) {
  return m.ram.settings[Role::kPortInverted] != 0 ? m.inputs ^ 0xFF : m.inputs;
}

void write_port(Machine& m, const Command& c) {
  // The GE120 counts its ports from 0, and calls all of them 8.
  const int port = m.device.has_escape ? c[0] : (c[0] + 1) % 9;
  int& outputs = m.ram.outputs;
  if (port == 0) outputs = c[1];
  if (port < 1 || port > 8) return;
  const int bit = 1 << (port - 1);
  if (c[1] == 0) {
    outputs &= ~bit;
  } else if (c[1] == 1) {
    outputs |= bit;
  } else {
    outputs ^= bit;
  }
}

void update_gauges(Machine& m, int channel) {
  for (const auto& [id, gauge] : m.ram.gauges) {
    if (gauge.channel == channel)
      set_gauge(m, id, m.millivolts[channel - 1] / m.device.analog.millivolts_per_unit);
  }
}

void scan_channel(Machine& m, int index) {
  AnalogChannel& channel = m.ram.analog[index];
  const int now = m.millivolts[index];
  if (channel.reported && std::abs(now - *channel.reported) <= channel.hysteresis) return;
  const int before = std::exchange(channel.reported, now).value_or(now);

  const auto raise_on_edge = [&](AnalogEvent event, const auto& holds) {
    if (holds(now) && !holds(before))
      raise(m, ObjectKind::kAnalogMacro, index * kEventsPerChannel + event);
  };
  raise(m, ObjectKind::kAnalogMacro, index * kEventsPerChannel + kChange);
  raise_on_edge(kFalls, [&](int v) { return v < before; });
  raise_on_edge(kRises, [&](int v) { return v > before; });
  raise_on_edge(kBelowLower, [&](int v) { return v < channel.lower; });
  raise_on_edge(kAboveLower, [&](int v) { return v > channel.lower; });
  raise_on_edge(kBelowUpper, [&](int v) { return v < channel.upper; });
  raise_on_edge(kAboveUpper, [&](int v) { return v > channel.upper; });
  raise_on_edge(kOutside, [&](int v) { return v < channel.lower || v > channel.upper; });
  raise_on_edge(kInside, [&](int v) { return v >= channel.lower && v <= channel.upper; });
}

// Either input's move can make one the lower.
void compare_channels(Machine& m, int index) {
  const bool below = m.millivolts[index] < m.millivolts[1 - index];
  const std::optional<bool> was_below = m.ram.analog[index].below_other;
  m.ram.analog[index].below_other = below;
  if (below && was_below == false) {
    raise(m, ObjectKind::kAnalogMacro, index * kEventsPerChannel + kBelowOther);
  }
}

void run_analog(Machine& m, const Command& c) {
  const int number = c[0];
  if (number != 1 && number != 2) return;
  AnalogChannel& channel = m.ram.analog[number - 1];
  const int millivolts = m.millivolts[number - 1];
  const int steps = millivolts * m.device.analog.steps_per_millivolt;
  const std::string reading = format_reading(channel.scale, millivolts);
  switch (c.spec->op) {
    case Op::kAnalogSend:
      return m.reply('D', {number, steps, steps >> 8});
    case Op::kAnalogLimits:
      channel.lower = c[1] * m.device.analog.millivolts_per_unit;
      channel.upper = c[2] * m.device.analog.millivolts_per_unit;
      channel.hysteresis = c[3];
      return;
    case Op::kAnalogRedraw:
      return update_gauges(m, number);
    case Op::kAnalogScale:
      channel.scale = parse_scale(m, c.tail).value_or(channel.scale);
      return;
    case Op::kAnalogSendText:
      return m.reply(m.device.link.bare_replies ? 'V' : 'W',
                     as_bytes(static_cast<char>(number) + reading));
    case Op::kAnalogPrint:
      return print(m, as_bytes(reading));
    default:
      Readout readout{channel.scale, *c.point(), m.ram.settings[analog_tool(number)]};
      // A shorter reading must not leave the start of the last one behind.
      if (inset(channel.drawn, -1).contains(readout.end)) readout.drawn = channel.drawn;
      draw_readout(m, readout, millivolts);
      channel.drawn = readout.drawn;
  }
}

}  // namespace

void change_inputs(Machine& m, int levels) {
  const int changed = std::exchange(m.inputs, levels) ^ levels;
  if (changed == 0 || m.ram.settings[Role::kPortScan] == 0) return;
  bool handled = false;
  for (int port = 0; port < 8; ++port) {
    const bool rose = (levels_of(m) >> port & 1) != 0;
    if ((changed >> port & 1) != 0)
      handled |= raise(m, ObjectKind::kBitMacro, port + (rose ? kFirstRisingEdge : 1));
  }
  handled |= trigger(m, ObjectKind::kPortMacro, levels_of(m));
  if (handled) {
    m.ram.automatic.reset();
  } else {
    m.reply('P', {levels_of(m)});
  }
}

void press_matrix_key(Machine& m, int key) {
  // Without output lines, the keys switch to ground.
  const int keys =
      m.ram.settings[Role::kMatrixInputs] * std::max(m.ram.settings[Role::kMatrixOutputs], 1);
  if (keys == 0 || key > keys) return;
  if (raise(m, ObjectKind::kMatrixMacro, key)) return m.ram.automatic.reset();
  if (key != 0) m.reply('M', {key});
}

void scan_analog(Machine& m) {
  for (int index = 0; index < 2 && m.ram.settings[Role::kAnalogScan] != 0; ++index) {
    scan_channel(m, index);
    compare_channels(m, index);
  }
}

bool run_inputs(Machine& m, const Command& c) {
  const Op op = c.spec->op;
  auto& assignments = m.ram.assignments;
  if (op < Op::kWritePort || op > Op::kAnalogDraw) return false;
  if (op == Op::kWritePort) write_port(m, c);
  if (op == Op::kReadPort)
    m.reply('Y', {c[0], c[0] == 0 ? levels_of(m) : levels_of(m) >> ((c[0] - 1) & 7) & 1});
  if (op == Op::kAssignBitMacro)
    assignments[{ObjectKind::kBitMacro, c[0] + (c[1] != 0 ? kFirstRisingEdge - 1 : 0)}] = c[2];
  if (op == Op::kAssignMatrixMacro) assignments[{ObjectKind::kMatrixMacro, c[0]}] = c[1];
  if (op == Op::kAssignAnalogMacro) assignments[{ObjectKind::kAnalogMacro, c[0]}] = c[1];
  if (op >= Op::kAnalogSend) run_analog(m, c);
  return true;
}

}  // namespace edipc::sim
