#include "preview/monitor.h"

#include <fmt/core.h>

#include "backends/bytecode/disassemble.h"
#include "backends/bytecode/replies.h"
#include "compiler/texts/font_meanings.h"
#include "preview/names.h"
#include "preview/screen_text.h"
#include "preview/virtual_display.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc {
namespace {

constexpr std::size_t kWidestTraffic = 200;
constexpr std::size_t kMostTold = 1000;

std::string cut_to_width(std::string text) {
  if (text.size() <= kWidestTraffic) return text;
  text.resize(kWidestTraffic);
  return text + "...";
}

TraceLine trace_line(const sim::Traffic& traffic, const std::string& text,
                     const std::string& comment) {
  const char direction = traffic.kind == sim::Traffic::Kind::kReply ? '<' : '>';
  std::string line = fmt::format("{:8.3f} {} {}", seconds_of(traffic.time), direction, text);
  if (!comment.empty()) line += "  ; " + printable(comment);
  return {std::move(line)};
}

ObjectId font_met_by(const sim::Traffic& traffic) {
  const Settings& settings = *traffic.settings;
  const Tool tool = is_key(traffic.command.spec->op) ? Tool::kLabel : Tool::kText;
  return {ObjectKind::kFont, settings[tool][Role::kFont],
          static_cast<Page>(settings[Role::kPage] % kPageCount)};
}

/// A TextFont holds only the characters that the source has use for.
std::string remedy_for_missing_character(const sim::Traffic& traffic, const Project* project) {
  const Scope* scope = scope_of(project);
  if (scope == nullptr || !scope->text_codes) return "";
  const ObjectId font = font_met_by(traffic);
  std::string name = object_name(project, font);
  if (name.empty()) name = std::to_string(font.number);
  return fmt::format(
      R"(if it is a TextFont, draw the text in a Field, or list what the host sends: HostText: {}, "…")",
      name);
}

/// The names of its numbers, and its text where the codes do not show it.
std::string comment_on(const sim::Traffic& traffic, const Project* project) {
  const Command& command = traffic.command;
  std::vector<std::string> words = names_in(command, project);
  if (draws_text(command.spec->op)) {
    const bool coded = !is_ascii(as_text(command.tail));
    const auto text =
        coded ? read_codes(project, font_met_by(traffic), command.tail) : std::nullopt;
    if (text) words.push_back(fmt::format(R"("{}")", to_utf8(*text)));
  }
  std::string comment;
  for (const std::string& word : words) {
    if (!word.empty()) comment += (comment.empty() ? "" : ", ") + word;
  }
  return comment;
}

void trace_replies(const Device& device, const sim::Traffic& traffic, const Project* project,
                   std::vector<TraceLine>& trace) {
  for (const Reply& reply : parse_replies(&device, traffic.bytes)) {
    const std::string name = reply.kind == 'A' ? key_name(project, reply.data[0]) : "";
    trace.push_back(trace_line(traffic, cut_to_width(describe(device, reply)), name));
  }
}

/// An upload file carries its sizes and checksums in cursor commands: `#TP1621,$8000;`.
bool states_upload_figures(const sim::Traffic& traffic) {
  const std::string_view text = as_text(traffic.bytes);
  return text.starts_with("#TP") && text.find(",$") != std::string_view::npos;
}

/// As in a build, a key in the very place of another replaces it, and keys may share their outline.
const sim::TouchAreaView* key_overlapped_by(const sim::Traffic& traffic) {
  const std::optional<Rect> area = traffic.command.area();
  if (!area || !is_key(traffic.command.spec->op)) return nullptr;
  for (const sim::TouchAreaView& other : traffic.keys) {
    const Rect shared = other.area.intersection(*area);
    if (has_touch_code(other) && other.area != *area && shared.width() > 1 && shared.height() > 1)
      return &other;
  }
  return nullptr;
}

}  // namespace

Monitor::Monitor(const Project* project, WarningPolicy policy)
    : project_(project), policy_(std::move(policy)) {}

Observations Monitor::look_at(sim::Display& display) {
  Observations seen{.traffic = display.take_traffic()};
  for (const sim::Traffic& traffic : seen.traffic) {
    switch (traffic.kind) {
      case sim::Traffic::Kind::kCommand:
        note_command(display, traffic, seen);
        break;
      case sim::Traffic::Kind::kText:
        seen.trace.push_back(
            trace_line(traffic, cut_to_width(quote_bytes(traffic.bytes)), "to the terminal"));
        break;
      case sim::Traffic::Kind::kUpload:
        seen.trace.push_back(trace_line(traffic, to_hex(traffic.bytes),
                                        traffic.bytes.back() == 'W' ? "flash write" : "restart"));
        flashed_ = flashed_ || traffic.bytes.back() == 'W';
        checks_.reset();
        break;
      case sim::Traffic::Kind::kReply:
        trace_replies(display.device(), traffic, project(), seen.trace);
        break;
    }
  }
  for (Diagnostic& problem : display.take_problems()) add_finding(std::move(problem), seen);
  for (const sim::DrawnText& text : display.take_drawn_texts()) {
    // The checks have had the host's own texts already.
    if (text.origin.macro || !display.options().tracks_traffic) check_glyphs(text, seen);
  }
  return seen;
}

void Monitor::note_command(const sim::Display& display, const sim::Traffic& traffic,
                           Observations& seen) {
  const Command& command = traffic.command;
  const std::string line = cut_to_width(format_command(display.device(), command));
  const std::size_t traced = seen.trace.size();
  seen.trace.push_back(trace_line(traffic, line, comment_on(traffic, project())));
  for (Diagnostic& finding : check(display, traffic)) {
    if (!policy_.severity(finding.name)) continue;
    seen.trace[traced].faulty = true;
    // A reading that is drawn again and again in one place is one mistake.
    const std::string topic =
        finding.name + format_command(display.device(), {command.spec, command.numbers});
    if (told_.size() >= kMostTold || !told_.insert(topic).second) continue;
    seen.trace.push_back({fmt::format("{:8} ! {}", "", finding.message), true});
    if (finding.name == "missing-character")
      finding.remedy = remedy_for_missing_character(traffic, project());
    finding.message = fmt::format("the host sent {}: {}", line, finding.message);
    add_finding(std::move(finding), seen);
  }
}

std::vector<Diagnostic> Monitor::check(const sim::Display& display, const sim::Traffic& traffic) {
  if (states_upload_figures(traffic)) return {};
  if (!checks_) {
    checks_ = scope_of(project()) != nullptr ? std::make_unique<HostChecks>(project_->program)
                                             : std::make_unique<HostChecks>(program_in(display));
  }
  std::vector<Diagnostic> findings = checks_->check(traffic.command, *traffic.settings);
  if (const sim::TouchAreaView* other = key_overlapped_by(traffic)) {
    findings.push_back({Severity::kWarning,
                        fmt::format("this key overlaps the {}", describe_area(project(), *other)),
                        "", "overlapping-keys"});
  }
  return findings;
}

void Monitor::check_glyphs(const sim::DrawnText& text, Observations& seen) {
  if (project() == nullptr || !project_->compilation.fonts || !text.font) return;
  const std::string complaint = project_->compilation.fonts->complaint(
      *text.font, text.origin.macro, text.origin.offset, text.missing);
  if (complaint.empty() || told_.size() >= kMostTold || !told_.insert(complaint).second) return;
  add_finding({Severity::kWarning, complaint, "", "missing-character"}, seen);
}

void Monitor::add_finding(Diagnostic finding, Observations& seen) const {
  if (finding.severity == Severity::kWarning) {
    const std::optional<Severity> severity = policy_.severity(finding.name);
    if (!severity) return;
    finding.severity = *severity;
  }
  seen.findings.push_back(std::move(finding));
}

}  // namespace edipc
