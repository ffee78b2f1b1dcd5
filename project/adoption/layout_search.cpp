#include "project/adoption/layout_search.h"

#include "backends/images/records.h"
#include "backends/images/upload.h"
#include "support/error.h"

namespace edipc {
namespace {

std::vector<adopt::Difference> differences_between(const Program& ours, const Program& theirs) {
  std::map<ObjectId, adopt::Difference> pairs;
  for (const Object& object : ours.objects) pairs[object.id].ours = object.bytes;
  for (const Object& object : theirs.objects) pairs[object.id].theirs = object.bytes;
  std::vector<adopt::Difference> differences;
  for (auto& [id, pair] : pairs) {
    const bool has_both = pair.ours && pair.theirs;
    if (has_both && (is_asset(id.kind) || pair.ours == pair.theirs)) continue;
    pair.id = id;
    differences.push_back(std::move(pair));
  }
  return differences;
}

void fit_built_in(const adopt::Sample& sample, BuiltInFit& fit) {
  const Device& device = *sample.program.device;
  const Layout& built_in = device.layout.value();
  const Upload upload = read_upload(sample.file, device, built_in);
  fit.findings = find_directories(sample.program, upload.image.value());
  Findings scratch = fit.findings;
  const Layout layout = layout_from(built_in, scratch);
  const ImageContents contents = read_contents(upload, &layout);
  if (!contents.doubts.empty()) throw InputError(contents.doubts.front());

  std::map<ObjectId, Bytes> assets;
  for (const Object& object : contents.program.objects) {
    if (!is_asset(object.id.kind)) continue;
    if (!length_in_own_format(device.format_of(object.id.kind), object.bytes)) {
      throw InputError(describe(object.id) + " is in a format that edipc does not know");
    }
    assets[object.id] = object.bytes;
  }
  fit.differences = differences_between(sample.program, contents.program);
  if (!fit.differences.empty()) {
    fit.assets = std::move(assets);
    throw InputError("it has other objects than the source");
  }

  Program program = sample.program;
  for (Object& object : program.objects) {
    if (is_asset(object.id.kind)) object.bytes = std::move(assets[object.id]);
  }
  if (link_upload(program, layout).bytes != sample.file) {
    throw InputError("its objects lie otherwise, or its commands differ");
  }
  fit.layout = layout;
}

}  // namespace

BuiltInFit try_built_in_layout(const adopt::Sample& sample) {
  BuiltInFit fit;
  try {
    fit_built_in(sample, fit);
  } catch (const InputError& error) {
    fit.failure = error.what();
  }
  return fit;
}

}  // namespace edipc
