#include "simulator/firmware/samples.h"

namespace edipc::sim {
namespace {

/// With the page that it came from, which is 0 if the page in force has none of its own.
ObjectId stored_id(const Machine& m, const RunningMacro& macro) {
  const ObjectId common{macro.id.kind, macro.id.number};
  const ObjectId paged{macro.id.kind, macro.id.number, macro.page};
  return m.flash.find(paged).data() == m.flash.find(common).data() ? common : paged;
}

void draw_sample(Machine& m, const Sample& sample) {
  const Settings settings = m.ram.settings;
  const std::size_t texts = m.drawn_texts.size();
  m.draw_as({sample.macro, static_cast<std::uint32_t>(sample.offset), true});
  for (ByteReader reader(sample.commands); reader.remaining() > 0;)
    m.execute(decode_command(m.device, reader, {.as_display = true}));
  m.ram.settings = settings;
  // They would pass for the work of the command at this offset.
  m.drawn_texts.resize(texts);
}

}  // namespace

void draw_due_samples(Machine& m, const std::vector<Sample>& samples) {
  if (m.ram.call_stack.empty()) return;
  const std::size_t position = m.ram.call_stack.back().position;
  const ObjectId id = stored_id(m, m.ram.call_stack.back());
  for (const Sample& sample : samples) {
    if (sample.offset == position && sample.macro == id) draw_sample(m, sample);
  }
}

}  // namespace edipc::sim
