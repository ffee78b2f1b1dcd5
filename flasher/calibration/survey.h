// Asks a display everything that edipc only assumes, and keeps all its replies.
#pragma once

#include "flasher/calibration/probe.h"

namespace edipc {

/// What the preview shows of `area` after these commands, with this image in flash.
using Previewer =
    std::function<Picture(const Device&, const FlashImage&, ByteView commands, const Rect& area)>;

struct Survey {
  struct Answer {
    std::string question;
    std::string answer;
  };
  struct Figure {
    std::string name;
    /// Nothing if the hardcopy could not be read.
    std::optional<std::size_t> differing_dots;
    /// The smallest area that holds them.
    Rect where{};
  };

  Identity identity{};
  ProbeResult directories{};
  std::optional<HardcopyCheck> hardcopy{};
  std::vector<Answer> answers{};
  std::vector<Figure> figures{};
  /// Each question's bytes, and the reply's.
  std::vector<std::pair<Bytes, Bytes>> exchanges{};
};

/// Little is learnt where the flash is left alone.
enum class FlashUse { kLeaveAlone, kOverwrite };

/// Fills `survey` in as it goes, so that it also tells of one that fails. Throws LinkError.
void survey_display(Connection& connection, FlashUse use, const Previewer& preview, Survey& survey);

/// A line for each answer and figure.
std::string describe_answers(const Survey& survey);
/// A line for each kind.
std::string describe_findings(const Findings& findings, const Layout& layout);
/// JSON, with every reply.
std::string survey_report(const Survey& survey, std::string_view failure);

}  // namespace edipc
