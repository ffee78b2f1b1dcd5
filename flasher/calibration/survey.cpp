#include "flasher/calibration/survey.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "flasher/calibration/test_card.h"
#include "flasher/programmer.h"
#include "support/version.h"

namespace edipc {
namespace {

std::string which_crc(const Identity& identity, const Upload& upload) {
  if (!identity.flash) return "none";
  const std::uint16_t own = upload.stored_crc();
  if (identity.flash->crc == own) return "the image's own";
  if (identity.flash->crc == upload.figures->crc) return "the preamble's";
  return fmt::format("neither: ${:04X}, where the image has ${:04X} and the preamble ${:04X}",
                     identity.flash->crc, own, upload.figures->crc);
}

/// A failed verification is a finding here, and no reason to stop.
FlashReport write_card(Connection& connection, const Upload& card, const Upload* since) {
  FlashReport report;
  Programmer programmer(connection, report, {});
  programmer.meet();
  try {
    if (!take_short_cut(programmer, {&card, since}, report)) programmer.write_all(card);
  } catch (const VerificationFailed& error) {
    report.notes.emplace_back(error.what());
  }
  return report;
}

ProbeResult probe_and_clear(Connection& connection) {
  FlashReport report;
  Programmer programmer(connection, report, {});
  programmer.meet();
  ProbeResult result = probe_directories(programmer);
  clear_probe(programmer);
  return result;
}

FlashImage ask_about_flash(Connection& connection, Survey& survey) {
  const Device& device = *survey.identity.device;
  std::array<Upload, 2> editions;
  for (const int edition : {0, 1}) {
    Program program = test_card_program(device, edition, software_address(connection));
    editions[edition] = link_upload(program, *device.layout);
  }
  const FlashReport whole = write_card(connection, editions[0], nullptr);
  survey.answers.push_back({"the CRC that #SI reports", which_crc(whole.identity, editions[0])});
  if (whole.result != FlashResult::kVerified) {
    survey.answers.push_back(
        {"a single block can be rewritten", "unknown, since the whole image was not verified"});
    return *editions[0].image;
  }
  const FlashReport changes = write_card(connection, editions[1], &editions[0]);
  survey.answers.push_back(
      {"a single block can be rewritten", changes.only_changes ? "yes" : "no"});
  return *editions[1].image;
}

Survey::Figure compare_figure(Connection& connection, const Identity& identity,
                              const TestFigure& figure, const Picture& expected) try {
  connection.ask(figure.commands);
  const Picture actual = ask_hardcopy(connection, identity, kTestFigureArea);
  if (actual.size != expected.size) return {std::string(figure.name), std::nullopt};
  Survey::Figure result{std::string(figure.name), 0, Rect::at({}, {})};
  for (int y = 0; y < actual.size.height; ++y) {
    for (int x = 0; x < actual.size.width; ++x) {
      if (to_rgb565(actual.at(x, y)) == to_rgb565(expected.at(x, y))) continue;
      ++*result.differing_dots;
      result.where = result.where.joined_with({x, y, x, y});
    }
  }
  return result;
} catch (const UnreadableHardcopy&) {
  return {std::string(figure.name), std::nullopt};
}

std::string verdict_of(const Survey::Figure& figure) {
  if (!figure.differing_dots) return "its hardcopy cannot be read";
  if (figure.differing_dots == 0U) return "as in the preview";
  const Rect& r = figure.where;
  return fmt::format("{} dots differ from the preview, between {},{} and {},{}",
                     *figure.differing_dots, r.left, r.top, r.right, r.bottom);
}

}  // namespace

void survey_display(Connection& connection, FlashUse use, const Previewer& preview,
                    Survey& survey) {
  connection.on_answer = [&survey](ByteView question, ByteView answer) {
    survey.exchanges.emplace_back(to_bytes(question), to_bytes(answer));
  };
  survey.identity = identify(connection);
  const Device& device = *survey.identity.device;
  if (!device.layout) return;
  if (!device.layout->is_real() && device.layout->may_be_written())
    survey.hardcopy = check_hardcopy_format(connection, device);
  if (!device.layout->is_real() || use == FlashUse::kLeaveAlone) return;

  const FlashImage image = ask_about_flash(connection, survey);
  for (const TestFigure& figure : test_figures(device)) {
    survey.figures.push_back(
        compare_figure(connection, survey.identity, figure,
                       preview(device, image, figure.commands, kTestFigureArea)));
  }
  if (device.layout->can_be_calibrated()) survey.directories = probe_and_clear(connection);
}

std::string describe_answers(const Survey& survey) {
  std::string text;
  for (const auto& [question, answer] : survey.answers)
    text += fmt::format("{}: {}\n", question, answer);
  for (const Survey::Figure& figure : survey.figures)
    text += fmt::format("test card, {}: {}\n", figure.name, verdict_of(figure));
  if (survey.hardcopy) {
    text += fmt::format(
        "BH7: {}: {}\nthe file's layout: not confirmed: a hardcopy cannot show it\n",
        survey.hardcopy->confirmed ? "confirmed" : "not confirmed", survey.hardcopy->reason);
  }
  return text;
}

std::string describe_findings(const Findings& findings, const Layout& layout) {
  std::string text;
  for (const auto& [kind, finding] : findings) {
    const Layout::Entry& entry = layout.entries.at(kind);
    const char* state = "not confirmed";
    if (finding.directory) state = is_settled(entry.evidence) ? "confirmed" : "found";
    text +=
        fmt::format("{:<16} {:<14} directory {:<3} {}\n", fmt::format("{}s", names_of(kind).noun),
                    state, entry.directory, finding.reason);
  }
  return text;
}

std::string survey_report(const Survey& survey, std::string_view failure) {
  using Report = nlohmann::ordered_json;
  Report report = {{"edipc", version()},
                   {"version", survey.identity.version},
                   {"virtual", survey.identity.is_virtual}};
  if (!failure.empty()) report["error"] = failure;
  for (const auto& [kind, finding] : survey.directories.findings) {
    report["directories"][std::string(names_of(kind).directive)] = {
        {"directory", finding.directory ? Report(*finding.directory) : Report()},
        {"reason", finding.reason}};
  }
  for (const auto& [question, answer] : survey.answers) report["answers"][question] = answer;
  if (survey.hardcopy) report["answers"]["BH7"] = survey.hardcopy->reason;
  for (const Survey::Figure& figure : survey.figures)
    report["test_card"][figure.name] = verdict_of(figure);
  for (const auto& [question, reply] : survey.exchanges)
    report["exchanges"].push_back({{"sent", to_hex(question, "")}, {"reply", to_hex(reply, "")}});
  return report.dump(2, ' ', false, Report::error_handler_t::replace) + '\n';
}

}  // namespace edipc
