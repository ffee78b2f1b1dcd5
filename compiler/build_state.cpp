#include "compiler/build_state.h"

namespace edipc {

const Device& BuildState::device(Span span) {
  if (program.device == nullptr) {
    report.abort(at(span), "the source must name its display first",
                 "start it with a line such as: eDIPTFT43-A \"title\"");
  }
  return *program.device;
}

Definition& BuildState::define(ObjectId id, const Place& place) {
  Definition*& slot = defined[id];
  if (slot != nullptr) *slot = {.replaced = true};
  slot = &definitions.emplace_back();
  slot->object.id = id;
  slot->place = place;
  slot->exports = exports;
  return *slot;
}

Definition* BuildState::find(ObjectId id) const {
  auto found = defined.find(id);
  const auto empty_macro = [&] { return is_macro(id.kind) && found->second->object.bytes.empty(); };
  if (found == defined.end() || empty_macro()) found = defined.find({id.kind, id.number});
  return found != defined.end() ? found->second : nullptr;
}

void BuildState::add_input(const Path& path) {
  if (inputs.insert(path).second) result.inputs.push_back(path);
}

}  // namespace edipc
