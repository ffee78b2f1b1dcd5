#include <fmt/core.h>

#include "assets/character_sets.h"
#include "assets/font_finder.h"
#include "assets/fxt.h"
#include "assets/mono_formats.h"
#include "assets/picture_files.h"
#include "assets/sheet.h"
#include "assets/standins/standins.h"
#include "cli/console.h"
#include "support/text.h"

namespace edipc::cli {
namespace {

constexpr int kUsualFirstCode = 32;

std::vector<CodeRange> parse_ranges(std::string text) {
  constexpr Range kCharacters{0, 0x10FFFF};
  for (std::size_t at = 0; (at = text.find("U+")) != std::string::npos;) text.replace(at, 2, "$");
  std::ranges::replace(text, '+', ',');
  std::vector<CodeRange> ranges;
  for (const std::string_view part : split(text, ',')) {
    const std::size_t dash = part.find('-');
    const int first = Options::read_number("--chars", part.substr(0, dash), kCharacters);
    ranges.push_back(
        {first, Options::read_number("--chars", part.substr(dash + 1), {first, kCharacters.max})});
  }
  return ranges;
}

class Font final : public Subcommand {
 public:
  void declare(Options& options) override {
    options
        .value("FONT", "FILE", font_,
               "A TTF, OTF, TTC, BDF, PCF, FXT, G16 or FH7 file, or an installed family")
        .required = true;
    options
        .value("-o,--output", "FILE", output_,
               "An .fxt, .g16 or .fh7 font, or a .png or .bmp overview")
        .required = true;
    options.number("--size", {1, 1000}, size_, "The font's height in dots, as in WinFont");
    options.number("--em", {1, 1000}, em_, "The em in pixels, as other programs count");
    options.value("--chars", "RANGES", characters_,
                  "Codes, as in 32-126,160-255 (32-126); above 255 they are Unicode");
    options.number("--script", {-255, 255}, script_,
                   "A Windows character set, such as 204 for Cyrillic; or -N to give Unicode "
                   "characters the codes from N");
    options.flag("--bold", request_.style.bold, "Bold");
    options.flag("--italic", request_.style.italic, "Italic");
    options.choice<Hinting>("--hinting", {"mono", "auto", "light", "none"}, request_.hinting,
                            "How outlines are fitted to the dots (mono)");
    options.number("--face", {0, 65535}, request_.face.index, "Which font of a collection");
    options
        .add({"--axis", "TAG=N", "Set an axis of a variable font, as in wght=600",
              [this](const std::string& text) {
                const std::size_t equals = text.find('=');
                request_.axes[text.substr(0, equals)] =
                    Options::read_number("--axis", text.substr(equals + 1), {-32767, 32767});
              }})
        .repeats = true;
  }

  ExitStatus run() override {
    if (size_ && em_) throw UsageError("give --size or --em, not both");
    const std::string ending = to_lower(output_.extension().string());
    Options::read_choice("the ending of -o", ending, {".fxt", ".g16", ".fh7", ".png", ".bmp"});
    const Sprite font = load();
    OutputFiles files;
    files.protect(font_);
    files.add(output_, naming_file(font_, [&] {
                if (ending == ".fxt") return to_bytes(write_fxt(font));
                if (ending == ".g16") return encode_g16(font);
                if (ending == ".fh7") return encode_fh7(font);
                return (ending == ".png" ? write_png
                                         : write_bmp)(overview_sheet(font, standins::font("6x8")));
              }));
    files.commit();
    print(fmt::format("{}: codes {}-{}, {} dots high\n", output_.string(), font.first, font.last(),
                      font.extent().height));
    return ExitStatus::kDone;
  }

 private:
  Sprite load() {
    std::error_code error;
    const std::size_t ending = Path(font_).extension().string().size();
    if (!std::filesystem::exists(font_, error) && font_.find('/') == std::string::npos &&
        ending != 3 && ending != 4) {
      const FoundFont found = find_font(font_, request_.style);
      if (!found.substitute.empty())
        warn(fmt::format(R"("{}" is not installed; using "{}" in its place)", font_,
                         found.substitute));
      request_.face = found.face;
      return draw();
    }
    const Bytes content = read_file(font_);
    request_.face.file = font_;
    const bool drawn_already = is_g16(content) || is_fh7(content) ||
                               equals_ignoring_case(Path(font_).extension().string(), ".fxt");
    if (is_font_file(content) || (!drawn_already && (size_ || em_))) return draw();
    if (size_ || em_) warn(fmt::format("{} is a bitmap font, and keeps its size", font_));
    return naming_file(font_, [&] { return subset(read_bitmap_font(content)); });
  }

  Sprite draw() {
    const std::vector<CodeRange> ranges = parse_ranges(characters_.value_or("32-126"));
    const bool unicode =
        std::ranges::any_of(ranges, [](const CodeRange& range) { return range.last > 255; });
    const int script = script_.value_or(unicode ? -kUsualFirstCode : 0);
    request_.characters = choose_characters(script, ranges);
    request_.symbols_by_code = script >= 0;
    request_.size = size_.value_or(em_.value_or(0));
    request_.size_is_em = em_.has_value();
    RasterFont raster = rasterise(request_);
    if (!raster.missing.empty()) warn(describe_missing(raster));
    return std::move(raster.font);
  }

  [[nodiscard]] Sprite subset(Sprite font) const {
    if (!characters_) return font;
    const CharacterMap wanted = choose_characters(0, parse_ranges(*characters_));
    std::vector<Frame> frames;
    int first = 0;
    for (const auto& [code, character] : wanted) {
      if (font.find(code) == nullptr) continue;
      if (frames.empty()) first = code;
      frames.resize(code - first);
      frames.push_back(*font.find(code));
    }
    if (frames.empty()) throw InputError("it has none of the characters asked for");
    return {font.depth, font.palette, font.transparent, first, frames};
  }

  std::string font_;
  Path output_;
  std::optional<int> size_;
  std::optional<int> em_;
  std::optional<int> script_;
  std::optional<std::string> characters_;
  FontRequest request_;
};

}  // namespace

std::unique_ptr<Subcommand> make_font() { return std::make_unique<Font>(); }

}  // namespace edipc::cli
