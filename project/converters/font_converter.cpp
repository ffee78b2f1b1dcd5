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
#include "backends/bytecode/disassemble.h"
#include "compiler/texts/font_slots.h"
#include "support/encoding.h"
#include "support/error.h"
#include "support/os/disk.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc {
namespace {

constexpr int kUsualFirstCode = 32;

class FontLoader {
 public:
  FontLoader(FontJob job, std::vector<Diagnostic>& remarks)
      : job_(std::move(job)), remarks_(remarks) {}

  ConvertedFont convert() {
    Sprite font = job_.is_text_font() ? draw_texts() : load();
    return {std::move(font), codes_};
  }

 private:
  static bool is_family(const std::string& name) {
    return !os::exists(name) && !is_font_file_name(name);
  }

  FontFace face_named(const std::string& name, long index) {
    if (!is_family(name)) return {name, index};
    const FoundFont found =
        find_font(name, job_.request.style,
                  {job_.script.value_or(0), job_.size.value_or(job_.em.value_or(0))});
    if (!found.substitute.empty())
      warn(
          fmt::format(R"("{}" is not installed; using "{}" in its place)", name, found.substitute));
    return found.face;
  }

  Sprite load() {
    job_.request.face = face_named(job_.font, job_.request.face.index);
    if (is_family(job_.font)) return draw();
    const MappedFile file = map_file(job_.font);
    const ByteView content = file.bytes;

    const bool drawn_already = is_g16(content) || is_fh7(content) ||
                               equals_ignoring_case(Path(job_.font).extension().string(), ".fxt");
    if (is_font_file(content) || (!drawn_already && (job_.size || job_.em))) return draw();
    if (job_.request.smoothing)
      throw InputError(fmt::format("{} is a bitmap font, and cannot be made smooth", job_.font));
    if (job_.size || job_.em)
      warn(fmt::format("{} is a bitmap font, and keeps its size", job_.font));
    return naming_file(job_.font, [&] { return subset(read_bitmap_font(content)); });
  }

  [[nodiscard]] std::set<Cluster> clusters_in_ranges() const {
    std::set<Cluster> clusters;
    const std::vector<CodeRange> usual =
        job_.texts.empty() ? std::vector<CodeRange>{{' ', '~'}} : std::vector<CodeRange>();
    for (const auto [first, last] : job_.characters.value_or(usual)) {
      for (auto c = static_cast<char32_t>(first); c <= static_cast<char32_t>(last); ++c) {
        if (!is_control(c) && !is_invisible(c)) clusters.insert({c});
      }
    }
    return clusters;
  }

  Sprite draw_texts() {
    TextFontRequest request{.main = job_.request, .features = job_.features};
    request.main.face = face_named(job_.font, job_.request.face.index);
    request.main.size = *job_.em;
    for (const std::string& name : job_.fallbacks) request.fallbacks.push_back(face_named(name, 0));
    std::vector<ShapedText> texts;
    ClusterPainter painter(request);
    const WordRule rule = word_rule({&painter}, {""}, Syllables::kPartWherePossible);
    std::set<Cluster> clusters = clusters_in_ranges();
    for (const std::string& text : job_.texts) {
      TypedText typed;
      for (const char32_t c : to_utf32(compose_accents(text)))
        typed.push_back({c, static_cast<std::uint8_t>(c), CodeOrigin::kUnicode});
      clusters.merge(texts.emplace_back(typed, TextSyntax{}, rule).clusters());
    }
    const ClusterCodes codes = assign_codes(clusters);
    const DrawnClusters drawn = draw_clusters(request, clusters);
    if (!drawn.missing.empty()) {
      throw InputError(fmt::format("{}: it lacks {}", job_.font,
                                   describe_character(drawn.missing.begin()->second)),
                       "name a font that has it with --fallback");
    }
    for (const auto& [cluster, code] : codes) {
      if (cluster != Cluster{static_cast<char32_t>(code)} || code > 126)
        codes_ += fmt::format("{:3} {}\n", code, to_utf8(letters_of(cluster)));
    }
    for (std::size_t i = 0; i < texts.size(); ++i)
      codes_ += fmt::format("{} = {}\n", printable(job_.texts[i]),
                            quote_bytes(codes_of(texts[i].encode(codes))));
    return assemble_font(request, drawn, codes);
  }

  Sprite draw() {
    const std::vector<CodeRange> ranges =
        job_.characters.value_or(std::vector<CodeRange>{{' ', '~'}});
    const bool unicode =
        std::ranges::any_of(ranges, [](const CodeRange& range) { return range.last > 255; });
    const int script = job_.script.value_or(unicode ? -kUsualFirstCode : 0);
    job_.request.characters = choose_characters(script, ranges);
    if (unicode && !job_.script) {
      std::vector<std::string> moves;
      int code = kUsualFirstCode;
      for (const auto [first, last] : ranges) {
        moves.push_back(fmt::format("{} has the code {}", describe_character(first), code));
        code += last - first + 1;
      }
      warn(fmt::format("a character above 255 makes all take consecutive codes from {}: {}",
                       kUsualFirstCode, join_words(moves)),
           "say so with --script -32, or give --em and --text, with which ASCII keeps its codes");
    }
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

  void warn(std::string message, std::string remedy = {}) {
    remarks_.push_back({Severity::kWarning, std::move(message)});
    remarks_.back().remedy = std::move(remedy);
  }

  FontJob job_;
  std::string codes_;
  std::vector<Diagnostic>& remarks_;
};

Bytes font_file(const Sprite& font, const std::string& ending) {
  if (ending == ".fxt") return to_bytes(write_fxt(font));
  if (ending == ".g16") return encode_g16(font);
  if (ending == ".fh7") return encode_fh7(font);
  const auto sheet = overview_sheet(font, standins::font("6x8"));
  return ending == ".png" ? write_png(sheet) : write_bmp(sheet);
}

}  // namespace

std::string FontJob::ending() const {
  if (!output.has_extension() && is_stream(output)) return request.smoothing ? ".g16" : ".fxt";
  return to_lower(output.extension().string());
}

ConvertedFont convert_font(const FontJob& job, std::vector<Diagnostic>& remarks) {
  const std::string ending = job.ending();
  ConvertedFont converted = FontLoader(job, remarks).convert();
  const Sprite& font = converted.font;
  OutputFiles files;
  files.protect(job.font);
  for (const std::string& fallback : job.fallbacks) files.protect(fallback);
  files.add(job.output, naming_file(job.font, [&] { return font_file(font, ending); }));
  files.commit();
  return converted;
}

}  // namespace edipc
