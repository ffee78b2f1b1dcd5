#include <fmt/core.h>

#include "assets/asset.h"
#include "assets/fxt.h"
#include "assets/mono_formats.h"
#include "assets/picture_files.h"
#include "assets/sheet.h"
#include "assets/standins/standins.h"
#include "cli/console.h"
#include "cli/picture_flags.h"
#include "support/parallel.h"
#include "support/text.h"

namespace edipc::cli {
namespace {

enum class Target { kG16, kI16, kBh7, kBlh, kBlv, kFh7, kFxt, kPng };
const std::vector<std::string>& target_names() {
  static const std::vector<std::string> names = {"g16", "i16", "bh7", "blh",
                                                 "blv", "fh7", "fxt", "png"};
  return names;
}

enum class Join { kAnimation, kButton };

struct Outcome {
  std::vector<std::pair<Path, Bytes>> files;
  std::vector<Diagnostic> diagnostics;
};

bool is_font(const AssetFile& file) {
  return is_fh7(file.built_in) || equals_ignoring_case(file.path.extension().string(), ".fxt");
}

class Convert final : public Subcommand {
 public:
  void declare(Options& options) override {
    options.value("IN", "FILE", inputs_, "PNG, BMP, GIF, JPEG, TGA, or any of the formats of --to")
        .required = true;
    options.value("-o,--output", "FILE|DIR", output_, "A file, or a folder for a file each")
        .required = true;
    options.choice<Target>("--to", target_names(), target_,
                           "The format (by the output's ending, else g16)");
    options.choice<Join>("--as", {"animation", "button"}, join_,
                         "Join all inputs into one G16 or BH7");
    options.number("--frame", {0, 4095}, frame_,
                   "Which frame goes into a single PNG, counted from 0");
    declare_picture_flags(options, options_);
    options.flag("--optimize", optimize_, "Store the same pixels in as few bytes as possible");
    options.number("-j,--jobs", {0, 1024}, jobs_, "Use at most so many threads");
  }

  ExitStatus run() override {
    set_thread_limit(jobs_);
    const auto ending =
        std::ranges::find(target_names(), to_lower(output_.extension().string()).erase(0, 1));
    std::error_code error;
    const bool named_as_file = ending != target_names().end();
    to_folder_ = std::filesystem::is_directory(output_, error) || !output_.has_filename() ||
                 (!named_as_file && !output_.has_extension() && inputs_.size() > 1 && !join_);
    if (!target_ && named_as_file && !to_folder_)
      target_ = static_cast<Target>(ending - target_names().begin());
    if (!target_ && !to_folder_ && output_.has_extension()) {
      throw UsageError(
          fmt::format("the ending of {} names no format that edipc writes", output_.string()),
          "give --to");
    }
    target_ = target_.value_or(Target::kG16);
    const bool joined = join_ || target_ == Target::kI16;
    if (join_ && target_ != Target::kG16 && (target_ != Target::kBh7 || join_ != Join::kButton)) {
      throw UsageError("--as needs a G16, or for a button a BH7");
    }
    if (join_ == Join::kButton && inputs_.size() > 2)
      throw UsageError("a button has at most two pictures");
    if (!joined && !to_folder_ && inputs_.size() > 1) {
      throw UsageError("several inputs need a folder as -o", "or join them with --as animation");
    }

    std::vector<Outcome> outcomes(joined ? 1 : inputs_.size());
    parallel_for(outcomes.size(), [&](std::size_t i) {
      try {
        convert(joined ? inputs_ : std::vector{inputs_[i]}, outcomes[i]);
      } catch (const InputError& problem) {
        outcomes[i].diagnostics.push_back(diagnostic_of(problem));
      }
    });
    bool failed = false;
    OutputFiles files;
    for (const Path& input : inputs_) files.protect(input);
    for (Outcome& outcome : outcomes) {
      failed |= report(outcome.diagnostics);
      for (auto& [path, content] : outcome.files) files.add(path, std::move(content));
    }
    if (failed) return ExitStatus::kBadInput;
    files.commit();
    return ExitStatus::kDone;
  }

 private:
  [[nodiscard]] Path output_for(const Path& input, std::string_view suffix = "") const {
    if (!to_folder_) return output_;
    return output_ / fmt::format("{}{}.{}", input.stem().string(), suffix,
                                 target_names()[static_cast<int>(*target_)]);
  }

  [[nodiscard]] AssetFormat format_for(const AssetFile& first) const {
    using enum AssetFormat;
    const ByteView content = first.built_in;
    switch (*target_) {
      case Target::kI16:
        return kInstrument;
      case Target::kBh7:
        return options_.max_depth == 1 || join_ ? kBh7Mono : kBh7Colour;
      case Target::kBlh:
        return kBlh;
      case Target::kBlv:
        return kBlv;
      case Target::kFh7:
        return kFh7Font;
      default:
        if (is_font(first) || target_ == Target::kFxt) return kG16Font;
        if (join_) return join_ == Join::kButton ? kG16Button : kG16Animation;
        const bool gif = as_text(content).starts_with("GIF8");
        const auto frames = [&] {
          return naming_file(first.path.string(), [&] { return read_pictures(content).size(); });
        };
        return (gif || is_g16(content)) && frames() > 1 ? kG16Animation : kG16Picture;
    }
  }

  void convert(const std::vector<Path>& inputs, Outcome& outcome) const {
    std::vector<AssetFile> files(inputs.size());
    std::ranges::transform(inputs, files.begin(), [](const Path& path) { return AssetFile{path}; });
    const AssetFile& first = files[0];
    files[0].built_in = first.read();
    if (target_ == Target::kPng && is_i16_file(first.built_in)) {
      return write_pngs(
          first.path,
          naming_file(first.path.string(), [&] { return read_pictures(first.built_in); }), outcome);
    }
    const AssetFormat format = format_for(first);
    Bytes record = convert_asset(format, files, options_).record;
    if (optimize_) record = optimize_asset(format, record);
    if (target_ == Target::kPng) {
      const Sprite sprite = decode_asset(format, record);
      return write_pngs(first.path,
                        is_font(first) ? std::vector{overview_sheet(sprite, standins::font("6x8"))}
                                       : to_pictures(sprite),
                        outcome);
    }
    if (target_ == Target::kI16) record = i16_file(record);
    if (target_ == Target::kFxt)
      record =
          to_bytes(naming_file(first.path.string(), [&] { return write_fxt(decode_g16(record)); }));
    outcome.files.emplace_back(output_for(first.path), std::move(record));
  }

  void write_pngs(const Path& input, const std::vector<Picture>& frames, Outcome& outcome) const {
    if (frame_.value_or(0) >= std::ssize(frames)) {
      throw InputError(fmt::format("{}: it has {} frames, so none is number {}", input.string(),
                                   frames.size(), *frame_));
    }
    if (to_folder_ && !frame_ && frames.size() > 1) {
      for (const Picture& frame : frames) {
        outcome.files.emplace_back(output_for(input, fmt::format("_{:03}", outcome.files.size())),
                                   write_png(frame));
      }
      return;
    }
    outcome.files.emplace_back(output_for(input), write_png(frames[frame_.value_or(0)]));
    if (frame_ || frames.size() == 1) return;
    outcome.diagnostics.push_back(
        {Severity::kNote,
         fmt::format("this is the first of the {} frames of {}; a folder as -o gets them all",
                     frames.size(), input.string())});
  }

  std::vector<Path> inputs_;
  Path output_;
  bool to_folder_ = false;
  std::optional<Target> target_;
  std::optional<Join> join_;
  std::optional<int> frame_;
  PictureOptions options_;
  bool optimize_ = false;
  int jobs_ = 0;
};

}  // namespace

std::unique_ptr<Subcommand> make_convert() { return std::make_unique<Convert>(); }

}  // namespace edipc::cli
