#include "project/converters/picture_converter.h"

#include <fmt/core.h>

#include <algorithm>

#include "assets/asset.h"
#include "assets/formats/fh7.h"
#include "assets/formats/fxt.h"
#include "assets/formats/g16_i16.h"
#include "assets/gauges/gauge.h"
#include "assets/pictures/files/picture_files.h"
#include "assets/pictures/sheet.h"
#include "assets/standins/standins.h"
#include "support/error.h"
#include "support/os/disk.h"
#include "support/parallel.h"
#include "support/text.h"

namespace edipc {
namespace {

struct Outcome {
  std::vector<std::pair<Path, Bytes>> files;
  std::vector<Diagnostic> diagnostics;
  /// What a gauge names.
  std::vector<Path> inputs;
};

bool is_font(const AssetFile& file) {
  return is_fh7(file.built_in) || equals_ignoring_case(file.path.extension().string(), ".fxt");
}

class PictureConverter {
 public:
  explicit PictureConverter(PictureJob job) : job_(std::move(job)) {}

  std::vector<Diagnostic> run() {
    const auto ending = std::ranges::find(converted_format_names(),
                                          to_lower(job_.output.extension().string()).erase(0, 1));
    const bool named_as_file = ending != converted_format_names().end();
    to_folder_ =
        os::is_folder(job_.output) || !job_.output.has_filename() ||
        (!named_as_file && !job_.output.has_extension() && job_.inputs.size() > 1 && !job_.join);
    if (!job_.target && named_as_file && !to_folder_)
      job_.target = static_cast<ConvertedFormat>(ending - converted_format_names().begin());
    if (!job_.target && !to_folder_ && job_.output.has_extension()) {
      throw UsageError(
          fmt::format("the ending of {} names no format that edipc writes", job_.output.string()),
          "give --to");
    }
    const bool gauge = gauges::is_gauge_name(job_.inputs[0]);
    job_.target = job_.target.value_or(gauge ? ConvertedFormat::kI16 : ConvertedFormat::kG16);
    // Pictures of the frames have no pace to keep.
    if (job_.target == ConvertedFormat::kPng) job_.options.keep_frames = true;
    const bool joined = job_.join || (job_.target == ConvertedFormat::kI16 && !gauge);
    if (job_.join && job_.target != ConvertedFormat::kG16 &&
        (job_.target != ConvertedFormat::kBh7 || job_.join != JoinedAs::kButton)) {
      throw UsageError("--as needs a G16, or for a button a BH7");
    }
    if (job_.join == JoinedAs::kButton && job_.inputs.size() > 2)
      throw UsageError("a button has at most two pictures");
    if (!joined && !to_folder_ && job_.inputs.size() > 1) {
      throw UsageError("several inputs need a folder as -o", "or join them with --as animation");
    }

    std::vector<Outcome> outcomes(joined ? 1 : job_.inputs.size());
    parallel_for(outcomes.size(), [&](std::size_t i) {
      try {
        convert(joined ? job_.inputs : std::vector{job_.inputs[i]}, outcomes[i]);
      } catch (const InputError& problem) {
        outcomes[i].diagnostics.push_back(diagnostic_of(problem));
      }
    });
    std::vector<Diagnostic> diagnostics;
    OutputFiles files;
    if (const std::string& written = converted_format_names()[static_cast<int>(*job_.target)];
        named_as_file && !to_folder_ && *ending != written) {
      diagnostics.push_back(
          {Severity::kNote, fmt::format("{} is written as {}, whatever its ending says",
                                        job_.output.string(), to_upper(written))});
    }
    for (const Path& input : job_.inputs) files.protect(input);
    for (Outcome& outcome : outcomes) {
      for (const Path& input : outcome.inputs) files.protect(input);
      diagnostics.insert(diagnostics.end(), outcome.diagnostics.begin(), outcome.diagnostics.end());
      for (auto& [path, content] : outcome.files) files.add(path, std::move(content));
    }
    if (!has_errors(diagnostics)) files.commit();
    return diagnostics;
  }

 private:
  [[nodiscard]] Path output_for(const Path& input, std::string_view suffix = "") const {
    if (!to_folder_) return job_.output;
    return job_.output / fmt::format("{}{}.{}", input.stem().string(), suffix,
                                     converted_format_names()[static_cast<int>(*job_.target)]);
  }

  [[nodiscard]] AssetFormat format_for(const AssetFile& first) const {
    using enum AssetFormat;
    const ByteView content = first.built_in;
    switch (*job_.target) {
      case ConvertedFormat::kI16:
        return kInstrument;
      case ConvertedFormat::kBh7:
        return job_.options.max_depth == 1 || job_.join ? kBh7Mono : kBh7Colour;
      case ConvertedFormat::kBlh:
        return kBlh;
      case ConvertedFormat::kBlv:
        return kBlv;
      case ConvertedFormat::kFh7:
        return kFh7Font;
      default:
        if (is_font(first) || job_.target == ConvertedFormat::kFxt) return kG16Font;
        if (job_.join) return job_.join == JoinedAs::kButton ? kG16Button : kG16Animation;
        const bool moves =
            as_text(content).starts_with("GIF8") ||
            (as_text(content).starts_with("\x89PNG") &&
             as_text(content).substr(0, as_text(content).find("IDAT")).find("acTL") !=
                 std::string_view::npos);
        const auto frames = [&] {
          return naming_file(first.path.string(), [&] { return read_pictures(content).size(); });
        };
        return (moves || is_g16(content)) && frames() > 1 ? kG16Animation : kG16Picture;
    }
  }

  void convert(const std::vector<Path>& inputs, Outcome& outcome) const {
    std::vector<AssetFile> files(inputs.size());
    std::ranges::transform(inputs, files.begin(), [](const Path& path) { return AssetFile{path}; });
    const AssetFile& first = files[0];
    files[0].built_in = first.read();
    if (job_.target == ConvertedFormat::kPng && is_i16_file(first.built_in)) {
      return write_pngs(
          first.path,
          naming_file(first.path.string(), [&] { return read_pictures(first.built_in); }), outcome);
    }
    outcome.inputs = files_named_by(first.path);
    const bool gauge_to_png =
        job_.target == ConvertedFormat::kPng && gauges::is_gauge_name(first.path);
    const AssetFormat format = gauge_to_png ? AssetFormat::kInstrument : format_for(first);
    Asset asset = convert_asset(format, files, job_.options);
    add_warnings(asset.losses, outcome.diagnostics);
    Bytes record = std::move(asset.record);
    if (gauge_to_png) {
      std::vector<Picture> views = read_pictures(i16_file(record));
      // One picture of a gauge shows it at half its range.
      if (!to_folder_ && !job_.frame) views = {views[views.size() / 2]};
      return write_pngs(first.path, views, outcome);
    }
    if (job_.optimize) record = optimize_asset(format, record);
    if (job_.target == ConvertedFormat::kPng) {
      const Sprite sprite = decode_asset(format, record);
      return write_pngs(first.path,
                        is_font(first) ? std::vector{overview_sheet(sprite, standins::font("6x8"))}
                                       : to_pictures(sprite),
                        outcome);
    }
    if (job_.target == ConvertedFormat::kI16) record = i16_file(record);
    if (job_.target == ConvertedFormat::kFxt)
      record =
          to_bytes(naming_file(first.path.string(), [&] { return write_fxt(decode_g16(record)); }));
    outcome.files.emplace_back(output_for(first.path), std::move(record));
  }

  void write_pngs(const Path& input, const std::vector<Picture>& frames, Outcome& outcome) const {
    if (job_.frame.value_or(0) >= std::ssize(frames)) {
      throw InputError(fmt::format("{}: it has {} frames, so none is number {}", input.string(),
                                   frames.size(), *job_.frame));
    }
    if (to_folder_ && !job_.frame && frames.size() > 1) {
      for (const Picture& frame : frames) {
        outcome.files.emplace_back(output_for(input, fmt::format("_{:03}", outcome.files.size())),
                                   write_png(frame));
      }
      return;
    }
    outcome.files.emplace_back(output_for(input), write_png(frames[job_.frame.value_or(0)]));
    if (job_.frame || frames.size() == 1) return;
    outcome.diagnostics.push_back(
        {Severity::kNote,
         fmt::format("this is the first of the {} frames of {}; a folder as -o gets them all",
                     frames.size(), input.string())});
  }

  PictureJob job_;
  bool to_folder_ = false;
};

}  // namespace

const std::vector<std::string>& converted_format_names() {
  static const std::vector<std::string> names = {"g16", "i16", "bh7", "blh",
                                                 "blv", "fh7", "fxt", "png"};
  return names;
}

void add_warnings(const Losses& losses, std::vector<Diagnostic>& diagnostics) {
  for (const Loss& loss : losses)
    diagnostics.push_back(
        {Severity::kWarning, loss.message, loss.remedy, std::string(loss.name())});
}

std::vector<Diagnostic> convert_pictures(const PictureJob& job) {
  return PictureConverter(job).run();
}

}  // namespace edipc
