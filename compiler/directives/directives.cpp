#include "compiler/directives/directives.h"

#include <fmt/core.h>

#include "compiler/definitions/kept_assets.h"
#include "compiler/directives/definers.h"
#include "support/text.h"

namespace edipc {
namespace {

std::string in_english(std::string_view keyword) {
  std::string name = to_lower(keyword);
  for (const auto& [from, to] : {std::pair<std::string_view, std::string_view>{"makro", "macro"},
                                 {"menue", "menu"},
                                 {"analogue", "analog"},
                                 {"analoge", "analog"}}) {
    if (const std::size_t at = name.find(from); at != std::string::npos)
      name.replace(at, from.size(), to);
  }
  return name;
}

/// The vendor's compiler takes "TouchMarco".
const Directive* near_macro_header(std::string_view keyword) {
  const Directive* best = nullptr;
  for (const Directive& directive : all_directives()) {
    if (!directive.starts_macro() || edit_distance(in_english(keyword), directive.name) > 1)
      continue;
    if (best != nullptr) return nullptr;
    best = &directive;
  }
  return best;
}

void set_target(Build& build, const Statement& s, const Device& device) {
  if (build.definitions.device() != nullptr) {
    throw SourceError(s.name_span, fmt::format("the display is named already, as {}",
                                               build.definitions.device()->name));
  }
  build.definitions.set_device(device);
  if (!replaces_flash(build.options, device)) build.definitions.rely_on_preloaded_fonts();
  PictureOptions& pictures = build.in_force.pictures;
  if (!pictures.max_size) pictures.max_size = device.screen;
  Bytes title = build.values.flatten_to_bytes(s.arguments);
  title.resize(
      std::min(title.size(), device.layout ? device.layout->title_bytes : Layout().title_bytes));
  for (const std::uint8_t byte : title) {
    if (byte < ' ' || byte == 0x7F) {
      throw SourceError(
          s.span,
          fmt::format("the title holds the control byte {}, which the display would act on", byte));
    }
  }
  build.definitions.set_title(title);
}

[[noreturn]] void refuse_unknown(Build& build, const Statement& s) {
  std::vector<std::string> names;
  for (const Directive& directive : all_directives()) names.emplace_back(directive.name);
  if (build.definitions.device() == nullptr &&
      s.name.find_first_of("0123456789") != std::string_view::npos) {
    names.clear();
    for (const Device& device : all_devices()) names.emplace_back(device.name);
    if (is_unsupported_model(s.name)) {
      build.report.abort(build.sources.at(s.name_span),
                         fmt::format("the {} is not supported", s.name),
                         "edipc knows " + join_words(names));
    }
    build.report.abort(build.sources.at(s.name_span), fmt::format("unknown display '{}'", s.name),
                       fmt::format("{} edipc knows {}", suggest(s.name, names), join_words(names)));
  }
  for (std::string& name : build.templates.names()) names.push_back(std::move(name));
  const Device* device = build.definitions.device();
  const bool command = device != nullptr && device->find_command(to_upper(s.name)) != nullptr;
  throw SourceError(s.name_span, fmt::format("unknown directive '{}'", s.name),
                    command ? fmt::format("did you mean '#{}'?", s.name) : suggest(s.name, names));
}

void run(Build& build, const Statement& s, const Directive& directive) {
  Arguments arguments(build, s, "write " + usage_of(directive));
  directive.run(arguments, build, directive.kind);
  arguments.finish();
}

}  // namespace

const std::vector<Directive>& all_directives() {
  static const std::vector<Directive> directives = [] {
    std::vector<Directive> list;
    for (const auto table : {source_directives(), language_directives(), asset_directives(),
                             font_directives(), field_directives(), setting_directives()}) {
      list.insert(list.end(), table.begin(), table.end());
    }
    for (const KindNames& names : all_kinds()) {
      if (!is_macro(names.kind)) continue;
      list.push_back({names.directive, is_system_macro(names.kind) ? "" : "nr[page]",
                      "Start a macro of this kind; it runs to the next macro header",
                      with_parts<define_macro>, names.kind});
    }
    return list;
  }();
  return directives;
}

const Directive* find_directive(std::string_view keyword) {
  const std::string name = in_english(keyword);
  for (const Directive& directive : all_directives()) {
    if (equals_ignoring_case(directive.name, name)) return &directive;
  }
  return nullptr;
}

std::string usage_of(const Directive& directive) {
  if (directive.name == "COM") return "COMn: baud";
  return std::string(trim(fmt::format("{}: {}", directive.name, directive.arguments)));
}

void run_directive(Build& build, const Statement& s) {
  if (const Directive* directive = find_directive(s.name)) return run(build, s, *directive);
  if (const Device* device = find_device(s.name)) return set_target(build, s, *device);

  // The first number may touch the keyword, as in COM3.
  const std::size_t letters = s.name.find_last_not_of("0123456789") + 1;
  const std::optional<int> number = parse_int(s.name.substr(letters));
  if (const Directive* directive = number ? find_directive(s.name.substr(0, letters)) : nullptr) {
    Statement parted = s;
    parted.arguments.insert(parted.arguments.begin(),
                            {Expression::Kind::kNumber, s.name_span, {}, *number});
    return run(build, parted, *directive);
  }
  const Directive* header = s.name.size() < 30 ? near_macro_header(s.name) : nullptr;
  if (header == nullptr) refuse_unknown(build, s);
  build.report.warn(Warning::kMisspeltDirective, build.sources.at(s.name_span),
                    fmt::format("taking '{}' as '{}'", s.name, header->name));
  run(build, s, *header);
}

}  // namespace edipc
