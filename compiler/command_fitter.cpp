#include "compiler/command_fitter.h"

#include <fmt/core.h>

#include <algorithm>

#include "assets/formats/blh_blv.h"
#include "compiler/common_mistakes.h"
#include "compiler/values/evaluator.h"
#include "support/text.h"

namespace edipc {
namespace {

using enum ParameterType;

/// Of the commands with a letter in common, one that takes so many values is the likeliest.
const CommandSpec* likeliest(const Device& device, const std::string& letters, std::size_t count) {
  const CommandSpec* best = nullptr;
  int best_score = 0;
  for (const auto& [candidate, spec] : device.commands) {
    if (edit_distance(letters, candidate) > 1) continue;
    const bool fits =
        spec->rest() != nullptr ? count > spec->fixed_count() : count == spec->fixed_count();
    const bool swapped = std::ranges::is_permutation(letters, candidate);
    const int score = 1 + (candidate[0] == letters[0] ? 2 : 0) + (swapped ? 3 : 0) + (fits ? 4 : 0);
    if (score <= best_score) continue;
    best = spec;
    best_score = score;
  }
  return best;
}

const CommandSpec& require_command(const Device& device, const Statement& s) {
  const std::string letters = to_upper(s.name);
  if (const CommandSpec* spec = device.find_command(letters)) return *spec;
  const CommandSpec* guess = likeliest(device, letters, s.arguments.size());
  const std::string remedy =
      guess != nullptr ? fmt::format("did you mean '{}'?", signature_of(*guess)) : "";
  const std::string others =
      who_has([&](const Device& other) { return other.find_command(letters) != nullptr; });
  if (others.empty())
    throw SourceError(s.name_span, fmt::format("unknown command #{}", letters), remedy);
  throw SourceError(s.name_span,
                    fmt::format("the {} has no command #{}; {}", device.name, letters, others));
}

class Fitter {
 public:
  Fitter(const CommandContext& context, const Statement& statement)
      : context_(context),
        statement_(statement),
        device_(context.device),
        spec_(require_command(device_, statement)),
        command_{&spec_} {}

  PlacedCommand fit_all() {
    const Parameter* rest = spec_.rest();
    if (rest != nullptr && rest->type == kImage && context_.is_stored && !device_.stores_images) {
      throw SourceError(statement_.name_span,
                        fmt::format("the {} takes #{} only from the host, not from a stored macro",
                                    device_.name, spec_.letters),
                        "store the picture with 'Picture:' and draw it with #UI");
    }
    collect();
    const std::size_t fixed = spec_.fixed_count();
    if (values_.size() < fixed) refuse_missing(spec_.parameters[values_.size()]);
    if (rest == nullptr && values_.size() > fixed) {
      throw SourceError(sources_[fixed]->span,
                        fmt::format("#{} takes {} value{}, but has {}", spec_.letters, fixed,
                                    fixed == 1 ? "" : "s", values_.size()),
                        usage());
    }
    const bool shows_text = draws_text(spec_.op) || spec_.op == Op::kTerminalText;
    for (std::size_t i = 0; i < (shows_text ? fixed : values_.size()); ++i)
      context_.values.require_codes({&typed_[i], 1}, sources_[i]->span);
    command_.numbers.reserve(fixed);
    for (std::size_t i = 0; i < fixed; ++i) fit_number(i, spec_.parameters[i]);
    note_meanings(fixed);
    if (rest != nullptr) fit_rest(*rest, fixed);
    // Only the value for all ports together has more than three meanings.
    const int all_ports = device_.has_escape ? 0 : 8;
    if (spec_.op == Op::kWritePort && command_[0] != all_ports && command_[1] > 2) {
      context_.report.warn(
          Warning::kOutOfRange, context_.sources.at(sources_[1]->span),
          fmt::format("'value' of #{} is {}, but for one port the data sheet gives 0 to 2",
                      spec_.letters, command_[1]));
    }
    PlacedCommand placed{std::move(command_), context_.sources.at(statement_.span)};
    if (shows_text) placed.set_text(shown_text(fixed));
    return placed;
  }

 private:
  [[nodiscard]] TypedText shown_text(std::size_t fixed) const {
    TypedText text(typed_.begin() + static_cast<std::ptrdiff_t>(fixed), typed_.end());
    if (spec_.op == Op::kTerminalText) return text;
    escape_assigned_codes(text, {device_.markup, is_key(spec_.op)});
    protect_label(device_, spec_.op, text, control_letters(device_, spec_.op, text));
    return text;
  }

  [[nodiscard]] std::string usage() const { return "write " + signature_of(spec_); }

  [[noreturn]] void refuse_missing(const Parameter& parameter) const {
    throw SourceError(
        statement_.span,
        fmt::format("#{} is missing its parameter '{}'", spec_.letters, parameter.name), usage());
  }

  void collect() {
    const Parameter* rest = spec_.rest();
    const bool takes_file = rest != nullptr && (rest->type == kImage || rest->type == kGlyph);
    constexpr int kMostErrors = 8;
    int errors = 0;
    values_.reserve(statement_.arguments.size());
    sources_.reserve(statement_.arguments.size());
    for (const Expression& argument : statement_.arguments) {
      if (takes_file && argument.kind == Expression::Kind::kFile &&
          &argument == &statement_.arguments.back()) {
        file_ = &argument;
        continue;
      }
      try {
        context_.values.flatten(argument, values_, &typed_);
        sources_.resize(values_.size(), &argument);
      } catch (const SourceError& error) {
        report_explained(context_.report, context_.sources.at(error.span()), error);
        values_.clear();
        typed_.clear();
        if (++errors == kMostErrors) break;
      }
    }
    if (errors > 0) throw AlreadyReported();
  }

  void fit_number(std::size_t i, const Parameter& parameter) {
    const Span span = sources_[i]->span;
    const int value = values_[i];
    command_.numbers.push_back(fit(value, device_.width_of(parameter.type), span, parameter.name));
    const Range range = device_.range_of(parameter);
    const bool coordinate = parameter.type != kByte && parameter.type != kWord;
    if (coordinate || device_.allows(parameter, value)) return;
    context_.report.warn(Warning::kOutOfRange, context_.sources.at(span),
                         fmt::format("'{}' of #{} is {}, but the data sheet gives {} to {}",
                                     parameter.name, spec_.letters, value, range.min, range.max));
  }

  [[nodiscard]] std::optional<ObjectKind> kind_named_by(std::size_t i) const {
    const Parameter& parameter = spec_.parameters[i];
    const Op op = spec_.op;
    if (is_key(op) && (parameter.role == Role::kDownCode || parameter.role == Role::kUpCode))
      return ObjectKind::kTouchMacro;
    if (parameter.role == Role::kMenuCode) return ObjectKind::kMenuMacro;
    if ((op == Op::kCallOnce || op == Op::kCallCyclic || op == Op::kCallPingPong) && i < 2)
      return ObjectKind::kMacro;
    if (op == Op::kProcess && (i == 2 || i == 3)) return device_.process_kind;
    return parameter.refers_to;
  }

  /// For the host's header, and for editors.
  void note_meanings(std::size_t fixed) const {
    for (std::size_t i = 0; i < fixed; ++i) {
      const std::optional<ObjectKind> kind = kind_named_by(i);
      const Place place = context_.sources.at(sources_[i]->span);
      if (kind) context_.values.note_number(*sources_[i], *kind, command_[i], place);
      const Role role = spec_.parameters[i].role;
      if (kind == ObjectKind::kTouchMacro || kind == ObjectKind::kMenuMacro ||
          role == Role::kPage || role == Role::kNumber)
        context_.values.mark_as_label(*sources_[i]);
      if (kind && context_.index.wanted)
        context_.index.object_uses.push_back({place.location(), *kind, command_[i]});
    }
    if (spec_.op == Op::kDefineColour && fixed == 4 && context_.index.wanted &&
        device_.colours == ColourModel::kHighColour) {
      context_.index.colours.push_back(
          {context_.sources.at({sources_[1]->span.begin, sources_[3]->span.end}).location(),
           rgba(command_[1], command_[2], command_[3])});
    }
  }

  void fit_rest(const Parameter& rest, std::size_t fixed) {
    const std::size_t count = values_.size() - fixed;
    const bool text = rest.type == kText || rest.type == kChars;
    const bool counted = rest.type == kData || rest.type == kXs || rest.type == kYs;
    if (count == 0 && !text && file_ == nullptr) refuse_missing(rest);
    if (count > 0 && file_ != nullptr)
      throw SourceError(sources_[fixed]->span, "one value too many", usage());
    if (counted && count > 255) {
      throw SourceError(statement_.span,
                        fmt::format("#{} takes at most 255 values as '{}', but has {}",
                                    spec_.letters, rest.name, count));
    }
    if (fixed > 0 && count > 0 && sources_[fixed - 1] == sources_[fixed]) {
      context_.report.warn(
          Warning::kSplitText, context_.sources.at(sources_[fixed]->span),
          fmt::format("the start of this text is taken as '{}'", spec_.parameters[fixed - 1].name),
          usage());
    }
    for (std::size_t i = fixed; i < values_.size(); ++i) {
      if (rest.type == kXs || rest.type == kYs) {
        fit_number(i, rest);
      } else {
        command_.tail.push_back(static_cast<std::uint8_t>(fit(values_[i], 1, sources_[i]->span)));
      }
    }
    if (rest.type == kText) check_terminators(fixed);
    if (file_ != nullptr) read_picture(rest.type);
  }

  void check_terminators(std::size_t fixed) {
    for (std::size_t i = 0; i + 1 < command_.tail.size(); ++i) {
      const std::uint8_t byte = command_.tail[i];
      if (byte != 0 && !(device_.has_escape && (byte == '\r' || byte == '\n'))) continue;
      return context_.report.warn(Warning::kCutText, context_.sources.at(sources_[fixed + i]->span),
                                  fmt::format("the display ends the text at this byte {}", byte),
                                  "to start a new line, write |");
    }
  }

  void read_picture(ParameterType type) {
    const AssetFormat format = device_.format_of(ObjectKind::kPicture);
    const Path path = context_.sources.find(*file_, 1)[0];
    const Asset asset = convert_asset(format, {{path}}, context_.pictures);
    context_.report.warn_of(asset.losses, context_.sources.at(file_->span));
    if (type == kImage) {
      command_.tail = to_bytes(image_parameter(format, asset.record));
      return;
    }
    if (asset.size != Size{4, 6} && asset.size != Size{6, 8} && asset.size != Size{8, 16}) {
      throw SourceError(file_->span,
                        fmt::format("{}: it is {}x{}, but a glyph must be 4x6, 6x8 or 8x16",
                                    path.string(), asset.size.width, asset.size.height));
    }
    command_.tail = encode_bands(decode_asset(format, asset.record).frames[0]);
  }

  const CommandContext& context_;
  const Statement& statement_;
  const Device& device_;
  const CommandSpec& spec_;
  Command command_;
  Values values_;
  TypedText typed_;
  /// The argument that each value came from.
  std::vector<const Expression*> sources_;
  const Expression* file_ = nullptr;
};

}  // namespace

PlacedCommand compile_command(const CommandContext& context, const Statement& statement) {
  return Fitter(context, statement).fit_all();
}

std::string who_has(const std::function<bool(const Device&)>& test) {
  const std::string names = devices_where(test);
  if (names.empty()) return {};
  return fmt::format("only {} {}", names,
                     std::ranges::count_if(all_devices(), test) == 1 ? "does" : "do");
}

}  // namespace edipc
