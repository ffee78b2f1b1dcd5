// What was adopted, in a layout file.
#include "backends/images/learnt_json.h"

namespace edipc {
namespace {

constexpr std::size_t kMostAdoptedFiles = 32;
constexpr std::size_t kMostListed = 100'000;
constexpr std::size_t kMostRivalLayouts = 128;
constexpr int kLargestImage = 32 << 20;

LayoutJson kept_json(const KeptAsset& kept) {
  return {{"object", json_of(kept.id)}, {"recipe", kept.recipe},
          {"content", kept.content},    {"outlives_files", kept.outlives_files},
          {"file", kept.file_sha256},   {"address", offset_of(kept.address)},
          {"bytes", kept.bytes},        {"sha256", kept.record_sha256}};
}

KeptAsset read_kept(const JsonInput& input, const Device& device) {
  const ObjectId id = input["object"].object_id();
  if (!is_asset(id.kind) || !device.has(id.kind))
    input["object"].refuse("is no asset of this display");
  return {id,
          input["recipe"].text(),
          input["content"].text(),
          input["outlives_files"].flag(),
          input["file"].hash(),
          static_cast<Address>(input["address"].number({0, kLargestImage})),
          input["bytes"].size(1, kLargestImage),
          input["sha256"].hash()};
}

LayoutJson rival_json(const Layout& rival, const LayoutJson& first) {
  LayoutJson differences = learnt_layout_json(rival);
  for (const auto& part : first.items()) {
    if (differences[part.key()] == part.value()) differences.erase(part.key());
  }
  return differences;
}

Layout read_rival(const JsonInput& input, const JsonInput& first, const Device& device) {
  if (!input.json().is_object()) input.refuse("must be like {\"filler\": 0}");
  LayoutJson whole = first.json();
  whole.update(input.json());
  return read_learnt_layout(JsonInput(whole, "adopted.rivals"), device);
}

void add_open_points(const Layout& layout, LayoutJson& json) {
  const Adoption& adoption = *layout.adoption;
  json["largest_image"] = adoption.largest_image;
  json["shows_block_size"] = adoption.shows_block_size;
  json["commands"] = adoption.commands;
  json["doubts"] = adoption.doubts;
  if (adoption.title_lengths) {
    json["shortest_title"] = adoption.title_lengths->min;
    json["longest_title"] = adoption.title_lengths->max;
  }
  for (const std::vector<ObjectId>& twins : adoption.twins) {
    LayoutJson list = LayoutJson::array();
    for (const ObjectId id : twins) list.push_back(json_of(id));
    json["twins"].push_back(std::move(list));
  }
  for (const auto& [one, other] : adoption.unordered_kinds) {
    json["unordered_kinds"].push_back(
        {{"one", names_of(one).directive}, {"other", names_of(other).directive}});
  }
  const LayoutJson first = learnt_layout_json(layout);
  for (const Layout& rival : adoption.rivals) json["rivals"].push_back(rival_json(rival, first));
}

void read_open_points(const JsonInput& input, Adoption& adoption) {
  adoption.largest_image = input["largest_image"].size(0, kLargestImage);
  adoption.shows_block_size = input["shows_block_size"].flag();
  for (const JsonInput& letters : input["commands"].items(kMostListed)) {
    adoption.commands.insert(letters.text());
  }
  for (const JsonInput& doubt : input["doubts"].items(kMostListed)) {
    adoption.doubts.push_back(doubt.text());
  }
  if (input.has("longest_title")) {
    adoption.title_lengths = {input["shortest_title"].byte(), input["longest_title"].byte()};
  }
  for (const JsonInput& list : input.items_of("twins", kMostListed)) {
    std::vector<ObjectId>& twins = adoption.twins.emplace_back();
    for (const JsonInput& id : list.items(kMostListed)) twins.push_back(id.object_id());
  }
  for (const JsonInput& pair : input.items_of("unordered_kinds", kMostListed)) {
    adoption.unordered_kinds.emplace_back(pair["one"].kind(), pair["other"].kind());
  }
}

}  // namespace

LayoutJson adoption_json(const Layout& layout) {
  const Adoption& adoption = *layout.adoption;
  LayoutJson json;
  json["device"] = adoption.device;
  if (!adoption.encoding.empty()) json["encoding"] = adoption.encoding;
  json["files"] = LayoutJson::array();
  for (const AdoptedFile& file : adoption.files) {
    json["files"].push_back(
        {{"name", file.name}, {"source", file.source}, {"sha256", file.sha256}});
  }
  for (const KeptAsset& kept : adoption.kept) json["kept"].push_back(kept_json(kept));
  if (layout.origin == LayoutOrigin::kLearnt) add_open_points(layout, json);
  return json;
}

Adoption read_adoption(const JsonInput& input, const JsonInput* learnt, const Device& device) {
  Adoption adoption{.device = std::string(device.name)};
  if (input.has("encoding")) adoption.encoding = input["encoding"].text();
  for (const JsonInput& file : input["files"].items(kMostAdoptedFiles)) {
    adoption.files.push_back({file["name"].text(), file["source"].text(), file["sha256"].hash()});
  }
  for (const JsonInput& kept : input.items_of("kept", kMostListed)) {
    adoption.kept.push_back(read_kept(kept, device));
  }
  if (learnt == nullptr) return adoption;
  read_open_points(input, adoption);
  for (const JsonInput& rival : input.items_of("rivals", kMostRivalLayouts)) {
    adoption.rivals.push_back(read_rival(rival, *learnt, device));
  }
  return adoption;
}

}  // namespace edipc
