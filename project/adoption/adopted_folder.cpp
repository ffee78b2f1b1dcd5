#include "project/adoption/adopted_folder.h"

#include <fmt/core.h>

#include "adopt/unwrap.h"
#include "backends/images/json_input.h"
#include "backends/images/records.h"
#include "support/checksum.h"
#include "support/error.h"
#include "support/os/disk.h"

namespace edipc {
namespace {

constexpr int kLargestAdopted = 32 << 20;

[[noreturn]] void refuse_changed(const Path& copy) {
  throw InputError(fmt::format("{} is not the file that was adopted", copy.string()),
                   "restore it from version control, which must treat it as binary");
}

Object read_sample_object(const JsonInput& input, const Device& device,
                          const adopt::Unwrapped& file) {
  Object object{input["object"].object_id()};
  const auto support = device.kinds.find(object.id.kind);
  if (support == device.kinds.end() || !support->second.numbers.contains(object.id.number)) {
    input["object"].refuse("is no object of this display");
  }
  if (input.has("own")) {
    object.bytes = input["own"].bytes(kLargestAdopted);
  } else {
    const ByteView rest = file.from(input["address"].size(0, kLargestAdopted));
    object.bytes = to_bytes(rest.first(input["bytes"].size(1, static_cast<int>(rest.size()))));
  }
  if (object.bytes.empty() && !is_asset(object.id.kind)) input.refuse("has no bytes");
  return object;
}

}  // namespace

KeptAssets::Entry kept_entry(const Device& device, const Layout& layout, const KeptAsset& asset,
                             ByteView record) {
  KeptAssets::Entry entry{asset, to_bytes(record)};
  const ObjectKind kind = asset.id.kind;
  if (std::optional<ReadAsset> read = read_asset(device, layout, kind, record)) {
    entry.compiled = std::move(read->compiled);
    const auto form = layout.records.find(kind);
    entry.needs_no_record = form == layout.records.end() || form->second.as_compiled;
  }
  return entry;
}

Path AdoptedFolder::file_for(const std::string& sha256, std::string_view ending) const {
  constexpr std::size_t kDigitsInAName = 16;
  return path_ / (sha256.substr(0, kDigitsInAName) + std::string(ending));
}

Bytes AdoptedFolder::read(const Path& file) const {
  if (const auto found = unwritten_.find(file); found != unwritten_.end()) return found->second;
  if (os::exists(file)) return read_file(file);
  throw InputError(
      fmt::format("{} is missing, and the layout file needs it", file.string()),
      fmt::format("commit the folder {} with the layout file; `edipc adopt` on the vendor's file "
                  "writes it again",
                  kName));
}

std::vector<KeptAssets::Entry> AdoptedFolder::kept_entries(const Device& device,
                                                           const Layout& layout,
                                                           std::vector<Path>& inputs) const {
  struct Copy {
    Bytes file;
    adopt::Unwrapped unwrapped;
  };
  std::map<std::string, Copy> copies;
  std::vector<KeptAssets::Entry> entries;
  for (const KeptAsset& asset : layout.adoption->kept) {
    const Path path = copy_for(asset.file_sha256);
    const auto [found, is_new] = copies.try_emplace(asset.file_sha256);
    Copy& copy = found->second;
    if (is_new) {
      copy.file = read(path);
      inputs.push_back(path);
      try {
        copy.unwrapped = adopt::unwrap(copy.file);
      } catch (const InputError&) {
        refuse_changed(path);
      }
    }
    const ByteView rest = copy.unwrapped.from(offset_of(asset.address));
    const ByteView record = rest.first(std::min(rest.size(), asset.bytes));
    if (sha256(record) != asset.record_sha256) refuse_changed(path);
    entries.push_back(kept_entry(device, layout, asset, record));
  }
  return entries;
}

adopt::Sample AdoptedFolder::load_sample(const Device& device, const AdoptedFile& file) const {
  constexpr std::size_t kMostObjects = 100'000;
  constexpr std::size_t kLongestTitle = 255;
  const Path copy = copy_for(file.sha256);
  adopt::Sample sample{file.name, read(copy), {&device}};
  if (sha256(sample.file) != file.sha256) refuse_changed(copy);
  const Path list = list_for(file.sha256);
  const Bytes content = read(list);
  naming_file(list.string(), [&] {
    const adopt::Unwrapped unwrapped = adopt::unwrap(sample.file);
    const LayoutJson json = parse_layout_json(content);
    const JsonInput input(json);
    sample.program.title = input["title"].bytes(kLongestTitle);
    std::set<ObjectId> ids;
    for (const JsonInput& item : input["objects"].items(kMostObjects)) {
      const Object& object =
          sample.program.objects.emplace_back(read_sample_object(item, device, unwrapped));
      if (!ids.insert(object.id).second) item.refuse("is listed twice");
    }
  });
  return sample;
}

void AdoptedFolder::add_sample(const adopt::Sample& sample, const Upload& upload,
                               std::map<Path, Bytes>& files) const {
  LayoutJson json = {{"title", bytes_text(sample.program.title)}, {"objects", LayoutJson::array()}};
  for (const Object& object : sample.program.objects) {
    LayoutJson& entry = json["objects"].emplace_back(LayoutJson{{"object", json_of(object.id)}});
    const ByteView stored = upload.image.value().from(object.address, upload.layout);
    if (!object.bytes.empty() && as_text(stored).starts_with(as_text(object.bytes))) {
      entry["address"] = offset_of(object.address);
      entry["bytes"] = object.bytes.size();
    } else {
      entry["own"] = bytes_text(object.bytes);
    }
  }
  const std::string hash = sha256(sample.file);
  files[copy_for(hash)] = sample.file;
  files[list_for(hash)] = to_bytes(json.dump() + '\n');
  // Git must not change the line ends of the copies.
  files[path_ / ".gitattributes"] = to_bytes("* -text\n");
}

}  // namespace edipc
