// `edipc convert`: pictures, gauges and bitmap fonts from one format to another.
#include <utility>

#include "cli/console.h"
#include "cli/picture_flags.h"
#include "project/converters/picture_converter.h"
#include "support/os/disk.h"
#include "support/parallel.h"

namespace edipc::cli {
namespace {

class Convert final : public Subcommand {
 public:
  void declare(Options& options) override {
    options
        .value("IN", "FILE", job_.inputs,
               "PNG, BMP, GIF, JPEG, TGA, a .gauge, or any of the formats of --to")
        .required = true;
    options.value("-o,--output", "FILE|DIR", job_.output, "A file, or a folder for a file each")
        .required = true;
    options.choice<ConvertedFormat>("--to", converted_format_names(), job_.target,
                                    "The format (by the output's ending, else g16)");
    options.choice<JoinedAs>("--as", {"animation", "button"}, job_.join,
                             "Join all inputs into one G16 or BH7");
    options.number("--frame", {0, 4095}, job_.frame,
                   "Which frame goes into a single PNG, counted from 0");
    declare_picture_flags(options, job_.options);
    options.value("--layout", "FILE", job_.layout,
                  "For BH7: a layout file from `edipc adopt` (edipc-layout.json)");
    options.flag("--optimize", job_.optimize, "Store the same pixels in as few bytes as possible");
    options.value("-D,--define", "NAME=V", job_.source.defines, "Define a constant for a gauge");
    options.value("--source", "FILE", job_.source.source,
                  "Give a gauge the constants that this source has at its end");
    options.value("-I,--include", "DIR", job_.source.include_folders,
                  "Also look for a gauge's files here");
    options.value("--encoding", "NAME", job_.source.encoding,
                  "The code page of a gauge that is not Unicode (Windows-1252)");
    options.number("-j,--jobs", {0, 1024}, jobs_, "Use at most so many threads");
  }

  ExitStatus run() override {
    for (const Path& given : std::exchange(job_.inputs, {})) {
      for (const Path& file : os::expand_wildcards(given)) job_.inputs.push_back(file);
    }
    set_thread_limit(jobs_);
    return report(convert_pictures(job_)) ? ExitStatus::kBadInput : ExitStatus::kDone;
  }

 private:
  PictureJob job_;
  int jobs_ = 0;
};

}  // namespace

std::unique_ptr<Subcommand> make_convert() { return std::make_unique<Convert>(); }

}  // namespace edipc::cli
