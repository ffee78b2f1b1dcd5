#include "project/converters/picture_converter.h"

#include <fmt/core.h>

#include <algorithm>

#include "assets/asset.h"
#include "assets/formats/fh7.h"
#include "assets/formats/fxt.h"
#include "assets/formats/g16_i16.h"
#include "assets/gauges/gauge_file.h"
#include "assets/pictures/files/picture_files.h"
#include "assets/pictures/sheet.h"
#include "assets/standins/standins.h"
#include "compiler/gauge_context.h"
#include "project/converters/learnt_pictures.h"
#include "support/encoding.h"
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

/// Whether a file is of a kind that may hold several frames.
bool may_move(ByteView content) {
  const std::string_view text = as_text(content);
  if (text.starts_with("GIF8") || is_g16(content)) return true;
  if (!text.starts_with("\x89PNG")) return false;
  const std::string_view header = text.substr(0, text.find("IDAT"));
  return header.find("acTL") != std::string_view::npos;
}

std::vector<Picture> pictures_in(const AssetFile& file) {
  return naming_file(file.path.string(), [&] { return read_pictures(file.built_in); });
}

std::optional<ConvertedFormat> format_by_ending(const Path& file) {
  const std::vector<std::string>& names = converted_format_names();
  const std::string ending = to_lower(file.extension().string()).erase(0, 1);
  const auto found = std::ranges::find(names, ending);
  if (found == names.end()) return std::nullopt;
  return static_cast<ConvertedFormat>(found - names.begin());
}

const std::string& ending_of(ConvertedFormat format) {
  return converted_format_names()[static_cast<int>(format)];
}

bool writes_to_folder(const PictureJob& job) {
  if (os::is_folder(job.output) || !job.output.has_filename()) return true;
  return !job.output.has_extension() && job.inputs.size() > 1 && !job.join;
}

ConvertedFormat target_of(const PictureJob& job) {
  if (job.target) return *job.target;
  if (!writes_to_folder(job) && job.output.has_extension()) {
    if (const std::optional<ConvertedFormat> named = format_by_ending(job.output)) return *named;
    throw UsageError(
        fmt::format("the ending of {} names no format that edipc writes", job.output.string()),
        "give --to");
  }
  return gauges::is_gauge_name(job.inputs[0]) ? ConvertedFormat::kI16 : ConvertedFormat::kG16;
}

class PictureConverter {
 public:
  explicit PictureConverter(PictureJob job)
      : job_(std::move(job)), to_folder_(writes_to_folder(job_)), target_(target_of(job_)) {
    // Pictures of the frames have no pace to keep.
    if (target_ == ConvertedFormat::kPng) job_.options.keep_frames = true;
    check_usage();
    if (std::ranges::any_of(job_.inputs, gauges::is_gauge_name))
      context_ = gauge_context(job_.source);
    const auto is_bh7_name = [](const Path& file) {
      return format_by_ending(file) == ConvertedFormat::kBh7;
    };
    if (target_ == ConvertedFormat::kBh7 || std::ranges::any_of(job_.inputs, is_bh7_name)) {
      learnt_ = LearntPictures::find(job_.layout, job_.inputs[0]);
    }
  }

  std::vector<Diagnostic> run() {
    std::vector<Outcome> outcomes(joins() ? 1 : job_.inputs.size());
    parallel_for(outcomes.size(), [&](std::size_t i) {
      try {
        convert(joins() ? job_.inputs : std::vector{job_.inputs[i]}, outcomes[i]);
      } catch (const InputError& problem) {
        outcomes[i].diagnostics.push_back(diagnostic_of(problem));
      }
    });
    return write_all(outcomes);
  }

 private:
  /// Whether all inputs make one output.
  [[nodiscard]] bool joins() const {
    const bool series = target_ == ConvertedFormat::kI16 && !gauges::is_gauge_name(job_.inputs[0]);
    return job_.join || series;
  }

  void check_usage() const {
    const bool bh7_button = target_ == ConvertedFormat::kBh7 && job_.join == JoinedAs::kButton;
    if (job_.join && target_ != ConvertedFormat::kG16 && !bh7_button)
      throw UsageError("--as needs a G16, or for a button a BH7");
    if (job_.join == JoinedAs::kButton && job_.inputs.size() > 2)
      throw UsageError("a button has at most two pictures");
    if (!joins() && !to_folder_ && job_.inputs.size() > 1)
      throw UsageError("several inputs need a folder as -o", "or join them with --as animation");
    if (!job_.source.encoding.empty()) require_code_page(job_.source.encoding);
  }

  /// Writes nothing if any outcome has an error.
  std::vector<Diagnostic> write_all(std::vector<Outcome>& outcomes) const {
    std::vector<Diagnostic> diagnostics;
    if (!to_folder_ && format_by_ending(job_.output).value_or(target_) != target_) {
      diagnostics.push_back(
          {Severity::kNote, fmt::format("{} is written as {}, whatever its ending says",
                                        job_.output.string(), to_upper(ending_of(target_)))});
    }
    if (learnt_)
      diagnostics.push_back({Severity::kNote, "using the BH7 of " + learnt_->file().string()});
    OutputFiles files;
    for (const Path& input : job_.inputs) files.protect(input);
    if (!job_.source.source.empty()) files.protect(job_.source.source);
    for (Outcome& outcome : outcomes) {
      for (const Path& input : outcome.inputs) files.protect(input);
      diagnostics.insert(diagnostics.end(), outcome.diagnostics.begin(), outcome.diagnostics.end());
      for (auto& [path, content] : outcome.files) files.add(path, std::move(content));
    }
    if (!has_errors(diagnostics)) files.commit();
    return diagnostics;
  }

  [[nodiscard]] Path output_for(const Path& input, std::string_view suffix = "") const {
    if (!to_folder_) return job_.output;
    return job_.output / fmt::format("{}{}.{}", input.stem().string(), suffix, ending_of(target_));
  }

  [[nodiscard]] AssetFormat format_for(const AssetFile& first) const {
    using enum AssetFormat;
    switch (target_) {
      case ConvertedFormat::kI16:
        return kInstrument;
      case ConvertedFormat::kBh7:
        if (learnt_) return learnt_->format();
        return job_.options.max_depth == 1 || job_.join ? kBh7Mono : kBh7Colour;
      case ConvertedFormat::kBlh:
        return kBlh;
      case ConvertedFormat::kBlv:
        return kBlv;
      case ConvertedFormat::kFh7:
        return kFh7Font;
      default:
        if (is_font(first) || target_ == ConvertedFormat::kFxt) return kG16Font;
        if (job_.join) return job_.join == JoinedAs::kButton ? kG16Button : kG16Animation;
        const bool moves = may_move(first.built_in) && pictures_in(first).size() > 1;
        return moves ? kG16Animation : kG16Picture;
    }
  }

  void convert(const std::vector<Path>& inputs, Outcome& outcome) const {
    std::vector<AssetFile> files;
    files.reserve(inputs.size());
    for (const Path& input : inputs) files.push_back({input});
    AssetFile& first = files[0];
    first.built_in = first.read();
    if (learnt_) first.built_in = learnt_->in_own_form(std::move(first.built_in));
    const bool to_png = target_ == ConvertedFormat::kPng;
    const bool lone_gauge = files.size() == 1 && gauges::is_gauge_name(first.path);
    if (to_png && is_i16_file(first.built_in)) {
      write_pngs(first.path, pictures_in(first), outcome);
    } else if (lone_gauge && (to_png || target_ == ConvertedFormat::kI16)) {
      convert_gauge(first, outcome);
    } else {
      convert_files(files, outcome);
    }
  }

  void convert_gauge(const AssetFile& file, Outcome& outcome) const {
    const gauges::GaugeFile read = gauges::read_gauge_file(file, context_);
    outcome.inputs = read.gauge.files();
    Asset asset = gauges::convert_gauge(read, job_.options);
    add_warnings(asset.losses, outcome.diagnostics);
    if (target_ == ConvertedFormat::kI16) {
      if (job_.optimize) asset.record = optimize_asset(AssetFormat::kInstrument, asset.record);
      outcome.files.emplace_back(output_for(file.path), i16_file(asset.record));
      return;
    }
    std::vector<Picture> views = read_pictures(i16_file(asset.record));
    // One picture of a gauge shows it at half its range.
    if (!to_folder_ && !job_.frame) views = {views[views.size() / 2]};
    write_pngs(file.path, views, outcome);
  }

  void convert_files(const std::vector<AssetFile>& files, Outcome& outcome) const {
    const AssetFile& first = files[0];
    const AssetFormat format = format_for(first);
    Asset asset = convert_asset(format, files, job_.options);
    add_warnings(asset.losses, outcome.diagnostics);
    Bytes record = std::move(asset.record);
    if (job_.optimize) record = optimize_asset(format, record);
    if (target_ == ConvertedFormat::kPng) {
      const Sprite sprite = decode_asset(format, record);
      if (is_font(first)) {
        write_pngs(first.path, {overview_sheet(sprite, standins::font("6x8"))}, outcome);
      } else {
        write_pngs(first.path, to_pictures(sprite), outcome);
      }
      return;
    }
    if (target_ == ConvertedFormat::kI16) record = i16_file(record);
    if (target_ == ConvertedFormat::kBh7 && learnt_)
      record = learnt_->record_of(first.path, record);
    if (target_ == ConvertedFormat::kFxt) {
      const auto as_fxt = [&] { return write_fxt(decode_g16(record)); };
      record = to_bytes(naming_file(first.path.string(), as_fxt));
    }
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
  bool to_folder_;
  ConvertedFormat target_;
  gauges::Context context_;
  std::optional<LearntPictures> learnt_;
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
