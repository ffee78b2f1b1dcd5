#include <fmt/core.h>

#include <algorithm>

#include "cli/console.h"
#include "cli/picture_flags.h"
#include "project/converters/font_converter.h"
#include "support/text.h"

namespace edipc::cli {
namespace {

std::vector<CodeRange> parse_ranges(std::string text) {
  constexpr Range kCharacters{0, 0x10FFFF};
  for (std::size_t at = 0; (at = text.find("U+")) != std::string::npos;) text.replace(at, 2, "$");
  std::ranges::replace(text, '+', ',');
  std::vector<CodeRange> ranges;
  for (const std::string_view part : split(text, ',')) {
    const std::size_t dash = part.find('-');
    const int first = read_number("--chars", part.substr(0, dash), kCharacters);
    ranges.push_back(
        {first, read_number("--chars", part.substr(dash + 1), {first, kCharacters.max})});
  }
  return ranges;
}

class Font final : public Subcommand {
 public:
  void declare(Options& options) override {
    options
        .value("FONT", "FILE", job_.font,
               "A TTF, OTF, TTC, BDF, PCF, FXT, G16 or FH7 file, or an installed family")
        .required = true;
    options
        .value("-o,--output", "FILE", job_.output,
               "An .fxt, .g16 or .fh7 font, or a .png or .bmp overview")
        .required = true;
    options.number("--size", {1, 1000}, job_.size, "The font's height in dots, as in WinFont");
    options.number("--em", {1, 1000}, job_.em, "The em in pixels, as other programs count");
    options.add({"--chars", "RANGES",
                 "Codes, as in 32-126,160-255 (32-126); above 255 they are Unicode",
                 [this](const std::string& text) { job_.characters = parse_ranges(text); }});
    options.number("--script", {-255, 255}, job_.script,
                   "A Windows character set, such as 204 for Cyrillic; or -N to give Unicode "
                   "characters the codes from N");
    options.flag("--bold", job_.request.style.bold, "Bold");
    options.flag("--italic", job_.request.style.italic, "Italic");
    options.choice<Hinting>("--hinting", {"mono", "auto", "light", "none"}, job_.request.hinting,
                            "How outlines are fitted to the dots (mono)");
    options.number("--face", {0, 65535}, job_.request.face.index, "Which font of a collection");
    const auto add_list = [&](const char* name, const char* kind, const char* help,
                              const std::function<void(const std::string&)>& take) {
      options
          .add({name, kind, help,
                [take](const std::string& text) {
                  try {
                    take(text);
                  } catch (const InputError& error) {
                    throw UsageError(error.what(), error.remedy());
                  }
                }})
          .repeats = true;
    };
    add_list("--axis", "TAG=N", "Set an axis of a variable font, as in wght=600",
             [this](const std::string& text) {
               for (const auto& [tag, value] : parse_axes(text)) job_.request.axes[tag] = value;
             });
    add_list("--text", "TEXT",
             "Hold this text's characters, shaped as in a TextFont, and print their codes",
             [this](const std::string& text) { job_.texts.push_back(text); });
    add_list("--fallback", "FONT", "Take what the font lacks from this one",
             [this](const std::string& text) { job_.fallbacks.push_back(text); });
    add_list("--feature", "TAG", "Choose an OpenType feature, such as tnum",
             [this](const std::string& text) {
               for (const std::string& feature : parse_features(text))
                 job_.features.push_back(feature);
             });
    options.add({"--smooth,--smoothing", "TEXT,BACK",
                 "Blend the edges between two colours, as in FFFFFF,1C2638",
                 [this](const std::string& text) {
                   const std::vector<std::string_view> colours = split(text, ',');
                   if (colours.size() != 2)
                     throw UsageError("--smooth takes two colours, as in FFFFFF,1C2638");
                   job_.request.smoothing = {read_rgb("--smooth", colours[0]),
                                             read_rgb("--smooth", colours[1])};
                 }});
  }

  ExitStatus run() override {
    if (job_.size && job_.em) throw UsageError("give --size or --em, not both");
    if (job_.is_text_font() && (!job_.em || job_.script))
      throw UsageError("--text, --fallback and --feature need --em, and take no --script");
    const std::string ending = job_.ending();
    Options::read_choice("the ending of -o", ending, {".fxt", ".g16", ".fh7", ".png", ".bmp"});
    if (job_.request.smoothing && (ending == ".fxt" || ending == ".fh7"))
      throw UsageError("a smooth font has colours, so write it as .g16");
    const auto [font, codes] = convert_font(job_, ReportedAtEnd().diagnostics_to_fill());
    print(fmt::format("{}: codes {}-{}, {} dots high\n", job_.output.string(), font.first,
                      font.last(), font.extent().height));
    print(codes);
    return ExitStatus::kDone;
  }

 private:
  FontJob job_;
};

}  // namespace

std::unique_ptr<Subcommand> make_font() { return std::make_unique<Font>(); }

}  // namespace edipc::cli
