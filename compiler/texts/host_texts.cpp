#include "compiler/texts/host_texts.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/texts/text_uses.h"
#include "support/unicode.h"

namespace edipc {

void HostTexts::translate(const Device& device, const TextCodes& project, PlacedCommand& placed,
                          Reporter& report) {
  const Op op = placed.command.spec->op;
  if (op == Op::kSet) settings_.apply(device, placed.command);
  if (op == Op::kCall) settings_ = Settings::unknown();
  if (!draws_text(op)) return;
  const int font = settings_[text_tools(op)[0]][Role::kFont];
  const int page = settings_[Role::kPage];
  // For each page that the display may be on, what the fonts that may be in use hold.
  std::map<Page, std::set<Cluster>> held;
  for (const auto& [id, clusters] : project.held) {
    const bool on_page =
        page == Settings::kUnknown ||
        number_of(id.page) ==
            (project.held.contains({id.kind, id.number, static_cast<Page>(page)}) ? page : 0);
    if (on_page && (font == Settings::kUnknown || font == id.number))
      held[id.page].insert(clusters.begin(), clusters.end());
  }
  if (held.empty()) return;
  const ShapedText text(
      device, op, placed.typed,
      string_code_of(placed.typed, settings_[Role::kStringCode], project.string_codes));
  ClusterCodes codes = project.codes;
  for (const Cluster& cluster : text.clusters()) {
    const auto pages = std::ranges::count_if(
        held, [&](const auto& entry) { return entry.second.contains(cluster); });
    const bool ascii = cluster.size() == 1 && cluster[0] < 127;
    if (ascii) codes[cluster] = static_cast<int>(cluster[0]);
    if (pages == std::ssize(held)) continue;
    if (font == Settings::kUnknown && project.has_other_fonts && (ascii || pages == 0)) {
      if (ascii) continue;
      return;
    }
    const std::string cause = fmt::format(
        "{} {}{}",
        font == Settings::kUnknown ? "the TextFonts lack" : fmt::format("font {} lacks", font),
        describe_character(letters_of(cluster)[0]), pages > 0 ? " on some pages" : "");
    const std::string remedy = "declare it with HostText, and flash the project again";
    if (pages == 0 && !ascii) throw SourceError(placed.place.span, cause, remedy);
    report.warn(Warning::kMissingCharacter, placed.place, cause, remedy);
  }
  placed.set_text(text.encode(codes));
}

}  // namespace edipc
