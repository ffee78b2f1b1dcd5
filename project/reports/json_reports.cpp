#include "project/reports/json_reports.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "project/reports/uri.h"
#include "support/checksum.h"
#include "support/encoding.h"
#include "support/error.h"
#include "support/version.h"

namespace edipc {
namespace {

Json location_json(const SourceLocation& location) {
  return {{"file", location.file},
          {"line", location.line},
          {"column", location.column},
          {"length", location.length}};
}

Json diagnostic_json(const Diagnostic& diagnostic) {
  Json json = {{"severity", severity_name(diagnostic.severity)}};
  json.update(location_json(diagnostic.location));
  json["message"] = diagnostic.message;
  json["name"] = diagnostic.name;
  json["remedy"] = diagnostic.remedy;
  json["included_from"] = Json::array();
  for (const SourceLocation& include : diagnostic.include_chain)
    json["included_from"].push_back(location_json(include));
  json["used_at"] = Json::array();
  for (const UseSite& use : diagnostic.uses) json["used_at"].push_back(location_json(use.location));
  return json;
}

/// In SARIF, `{0}` is a placeholder and `[text](address)` a link, even in plain text.
std::string sarif_text(std::string_view plain) {
  std::string text;
  std::size_t backslashes = 0;
  for (const char c : plain) {
    if (c == '{' || c == '}') text += c;
    if (c == '[' || c == ']') text.append(backslashes + 1, '\\');
    text += c;
    backslashes = c == '\\' ? backslashes + 1 : 0;
  }
  return text;
}

Json sarif_location(const SourceLocation& location) {
  Json place;
  place["artifactLocation"]["uri"] = to_uri(location.file);
  if (location.line > 0) place["region"]["startLine"] = location.line;
  if (location.column > 0) {
    place["region"]["startColumn"] = location.column;
    place["region"]["endColumn"] = location.column + location.length;
  }
  return {{"physicalLocation", place}};
}

/// Names in angle brackets are those of the command line and the built-in includes.
bool names_a_file(const SourceLocation& place) {
  return !place.file.empty() && !place.file.starts_with('<');
}

/// The places that led to a diagnostic, innermost first.
std::vector<SourceLocation> trail_of(const Diagnostic& d) {
  std::vector<SourceLocation> trail{d.location};
  for (const UseSite& use : d.uses) trail.push_back(use.location);
  trail.insert(trail.end(), d.include_chain.begin(), d.include_chain.end());
  std::erase_if(trail, [](const SourceLocation& place) { return !names_a_file(place); });
  return trail;
}

Json sarif_result(const Diagnostic& d, const Path& source) {
  Json result = {{"ruleId", d.name.empty() ? severity_name(d.severity) : d.name},
                 {"level", severity_name(d.severity)}};
  result["message"]["text"] =
      sarif_text(d.remedy.empty() ? d.message : fmt::format("{} ({})", d.message, d.remedy));
  std::vector<SourceLocation> trail = trail_of(d);
  if (trail.empty()) trail.push_back({source.string()});
  trail[0].line = std::max(trail[0].line, 1);
  result["locations"].push_back(sarif_location(trail[0]));
  for (std::size_t i = 1; i < trail.size(); ++i) {
    Json related = sarif_location(trail[i]);
    // SARIF wants them all different, and a template may use itself.
    related["id"] = i;
    result["relatedLocations"].push_back(related);
  }
  return result;
}

Json sarif_log(Json results) {
  Json driver = {{"name", "edipc"}, {"version", version()}};
  const auto add_rule = [&](std::string_view id, std::string_view text) {
    driver["rules"].push_back({{"id", id}, {"shortDescription", {{"text", sarif_text(text)}}}});
  };
  add_rule("error", "the input has an error");
  add_rule("note", "a remark on the build");
  for (const WarningInfo& warning : all_warnings()) add_rule(warning.name, warning.summary);
  const Json run = {{"tool", {{"driver", driver}}},
                    {"columnKind", "unicodeCodePoints"},
                    {"results", std::move(results)}};
  return {{"version", "2.1.0"}, {"runs", Json::array({run})}};
}

Json file_json(const Path& path, ByteView content) {
  return {{"path", path.string()}, {"bytes", content.size()}, {"sha256", sha256(content)}};
}

}  // namespace

std::string to_text(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

std::string format_diagnostics(const std::vector<Diagnostic>& diagnostics, DiagnosticFormat format,
                               const Path& source) {
  if (format == DiagnosticFormat::kText) {
    std::string text;
    for (const Diagnostic& diagnostic : diagnostics) text += format_diagnostic(diagnostic);
    return text;
  }
  const bool sarif = format == DiagnosticFormat::kSarif;
  Json list = Json::array();
  for (const Diagnostic& diagnostic : diagnostics)
    list.push_back(sarif ? sarif_result(diagnostic, source) : diagnostic_json(diagnostic));
  return to_text(sarif ? sarif_log(list) : list) + '\n';
}

Json object_json(const Object& object) {
  return {{"name", describe(object.id)},          {"kind", names_of(object.id.kind).directive},
          {"number", object.id.number},           {"page", number_of(object.id.page)},
          {"address", offset_of(object.address)}, {"bytes", object.bytes.size()},
          {"sha256", sha256(object.bytes)}};
}

Json image_json(const Program& program, const Upload& upload) {
  if (!upload.image) throw InputError("the layout of its image is unknown");
  const FlashImage& image = *upload.image;
  return {{"device", program.device->name},
          {"title", from_windows_1252(program.title)},
          {"crc", crc_text(upload.stored_crc())},
          {"upload_crc", crc_text(image.whole_crc())},
          {"system_bytes", image.system.size()},
          {"data_bytes", image.data.size()},
          {"used_bytes", image.size()},
          {"free_bytes", upload.layout.capacity() - image.size()}};
}

std::string manifest_text(const Project& project, const BuildOptions& flags, const Path& output,
                          ByteView content) {
  Json manifest = {{"edipc", version()}, {"device", project.device->name}};
  if (project.upload) manifest.update(image_json(project.program, *project.upload));
  manifest["flags"] = {
      {"defines", flags.compile.defines},
      {"include_folders", Json::array()},
      {"encoding", flags.compile.encoding},
      {"optimize", flags.compile.optimize},
      {"layout", flags.layout ? Json(flags.layout->string()) : Json()},
      {"base", flags.base ? file_json(*flags.base, read_file(*flags.base)) : Json()},
      {"assumed_layout", flags.assumed_layout},
      {"bundle", flags.bundle_only}};
  for (const Path& folder : flags.compile.include_folders)
    manifest["flags"]["include_folders"].push_back(folder.string());
  manifest["output"] = file_json(output, content);
  for (const Path& input : project.compilation.inputs)
    manifest["inputs"].push_back(file_json(input, read_file(input)));
  manifest["assumed_directories"] = manifest["objects"] = Json::array();
  for (const ObjectKind kind : assumed_kinds(project.program, project.layout)) {
    manifest["assumed_directories"].push_back(names_of(kind).directive);
  }
  for (const Object& object : project.program.objects)
    manifest["objects"].push_back(object_json(object));
  return to_text(manifest) + '\n';
}

}  // namespace edipc
