#include <fmt/core.h>

#include "cli/console.h"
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
    options
        .add({"--axis", "TAG=N", "Set an axis of a variable font, as in wght=600",
              [this](const std::string& text) {
                const std::size_t equals = text.find('=');
                job_.request.axes[text.substr(0, equals)] =
                    read_number("--axis", text.substr(equals + 1), {-32767, 32767});
              }})
        .repeats = true;
  }

  ExitStatus run() override {
    if (job_.size && job_.em) throw UsageError("give --size or --em, not both");
    const std::string ending = to_lower(job_.output.extension().string());
    Options::read_choice("the ending of -o", ending, {".fxt", ".g16", ".fh7", ".png", ".bmp"});
    const Sprite font = convert_font(job_, ReportedAtEnd().diagnostics_to_fill());
    print(fmt::format("{}: codes {}-{}, {} dots high\n", job_.output.string(), font.first,
                      font.last(), font.extent().height));
    return ExitStatus::kDone;
  }

 private:
  FontJob job_;
};

}  // namespace

std::unique_ptr<Subcommand> make_font() { return std::make_unique<Font>(); }

}  // namespace edipc::cli
