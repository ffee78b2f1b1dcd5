#include "project/converters/font_converter.h"

#include <fmt/core.h>

#include <algorithm>

#include "assets/fonts/font_finder.h"
#include "assets/formats/fh7.h"
#include "assets/formats/fxt.h"
#include "assets/formats/g16_i16.h"
#include "assets/pictures/files/picture_files.h"
#include "assets/pictures/sheet.h"
#include "assets/standins/standins.h"
#include "support/error.h"
#include "support/text.h"

namespace edipc {
namespace {

constexpr int kUsualFirstCode = 32;

class FontLoader {
 public:
  FontLoader(FontJob job, std::vector<Diagnostic>& remarks)
      : job_(std::move(job)), remarks_(remarks) {}

  Sprite load() {
    std::error_code error;
    const std::size_t ending = Path(job_.font).extension().string().size();
    if (!std::filesystem::exists(job_.font, error) && job_.font.find('/') == std::string::npos &&
        ending != 3 && ending != 4) {
      const FoundFont found = find_font(job_.font, job_.request.style);
      if (!found.substitute.empty())
        warn(fmt::format(R"("{}" is not installed; using "{}" in its place)", job_.font,
                         found.substitute));
      job_.request.face = found.face;
      return draw();
    }
    const Bytes content = read_file(job_.font);
    job_.request.face.file = job_.font;
    const bool drawn_already = is_g16(content) || is_fh7(content) ||
                               equals_ignoring_case(Path(job_.font).extension().string(), ".fxt");
    if (is_font_file(content) || (!drawn_already && (job_.size || job_.em))) return draw();
    if (job_.size || job_.em)
      warn(fmt::format("{} is a bitmap font, and keeps its size", job_.font));
    return naming_file(job_.font, [&] { return subset(read_bitmap_font(content)); });
  }

 private:
  Sprite draw() {
    const std::vector<CodeRange> ranges =
        job_.characters.value_or(std::vector<CodeRange>{{' ', '~'}});
    const bool unicode =
        std::ranges::any_of(ranges, [](const CodeRange& range) { return range.last > 255; });
    const int script = job_.script.value_or(unicode ? -kUsualFirstCode : 0);
    job_.request.characters = choose_characters(script, ranges);
    job_.request.symbols_by_code = script >= 0;
    job_.request.size = job_.size.value_or(job_.em.value_or(0));
    job_.request.size_is_em = job_.em.has_value();
    RasterFont raster = rasterise(job_.request);
    if (!raster.missing.empty()) warn(describe_missing(raster));
    return std::move(raster.font);
  }

  [[nodiscard]] Sprite subset(Sprite font) const {
    if (!job_.characters) return font;
    const CharacterMap wanted = choose_characters(0, *job_.characters);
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

  void warn(std::string message) { remarks_.push_back({Severity::kWarning, std::move(message)}); }

  FontJob job_;
  std::vector<Diagnostic>& remarks_;
};

}  // namespace

Sprite convert_font(const FontJob& job, std::vector<Diagnostic>& remarks) {
  const std::string ending = to_lower(job.output.extension().string());
  const Sprite font = FontLoader(job, remarks).load();
  OutputFiles files;
  files.protect(job.font);
  files.add(job.output, naming_file(job.font, [&] {
              if (ending == ".fxt") return to_bytes(write_fxt(font));
              if (ending == ".g16") return encode_g16(font);
              if (ending == ".fh7") return encode_fh7(font);
              return (ending == ".png" ? write_png
                                       : write_bmp)(overview_sheet(font, standins::font("6x8")));
            }));
  files.commit();
  return font;
}

}  // namespace edipc
