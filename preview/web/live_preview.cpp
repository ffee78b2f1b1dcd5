#include "preview/web/live_preview.h"

#include <fmt/core.h>

#include <condition_variable>
#include <nlohmann/json.hpp>
#include <thread>

#include "assets/pictures/files/picture_files.h"
#include "backends/commands/replies.h"
#include "preview/recording.h"
#include "preview/virtual_display.h"
#include "preview/web/page_events.h"
#include "preview/web/web_server.h"
#include "project/project_watcher.h"
#include "project/reports/json_reports.h"
#include "support/encoding.h"
#include "support/error.h"
#include "support/text.h"

namespace edipc {
namespace {

constexpr Duration kRefresh = 20ms;
constexpr Duration kLongestWait = 5s;
constexpr std::size_t kMostLogLines = 100;

Json touch_areas_json(const sim::Display& display) {
  Json areas = Json::array();
  for (const auto& [area, kind, down, up] : display.touch_areas()) {
    areas.push_back({{"x", area.left},
                     {"y", area.top},
                     {"width", area.width()},
                     {"height", area.height()},
                     {"kind", kind},
                     {"down", down},
                     {"up", up}});
  }
  return areas;
}

Json memory_json(const Device& device, const Program& program, std::size_t used) {
  Json objects = Json::array();
  for (const Object& object : program.objects) {
    objects.push_back({{"name", describe(object.id)},
                       {"label", object.label},
                       {"kind", names_of(object.id.kind).directive},
                       {"number", object.id.number},
                       {"runs", is_macro(object.id.kind) && !is_system_macro(object.id.kind)},
                       {"address", offset_of(object.address)},
                       {"bytes", object.bytes.size()}});
  }
  return {{"title", from_windows_1252(program.title)},
          {"used", used},
          {"capacity", device.scheme ? device.scheme->capacity() : 0},
          {"objects", objects}};
}

}  // namespace

class LivePreview::Core {
 public:
  Core(sim::LiveDisplay& live, const std::optional<Path>& file, const BuildOptions& flags,
       sim::DisplayOptions display_options, int port, BuildListener on_build)
      : live_(live), on_build_(std::move(on_build)), display_options_(std::move(display_options)) {
    BuildOptions options = for_simulation(flags);
    options.compile.map_commands = true;
    if (file) watcher_.emplace(file_ = *file, options);
    refresh();
    server_ = start_web_server(
        port, {std::string(web_page()), [this](const WebParameters& p) { return await_state(p); },
               [this](const WebParameters& p) { return take_event(p); },
               [this](const WebParameters& p) { return describe_dot(p); }});
    thread_ = std::jthread([this](const std::stop_token& stop) {
      for (; !stop.stop_requested(); std::this_thread::sleep_for(kRefresh)) refresh();
    });
  }
  ~Core() {
    const std::lock_guard lock(mutex_);
    closing_ = true;
    changed_.notify_all();
  }

  [[nodiscard]] int port() const { return server_->port(); }

 private:
  std::string await_state(const WebParameters& parameters) {
    const auto seen = parameters.find("seen");
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, kLongestWait, [&] {
      return closing_ || seen == parameters.end() || seen->second != std::to_string(version_);
    });
    return published_;
  }

  std::optional<std::string> take_event(const WebParameters& event) try {
    const std::string type = text_parameter(event, "type");
    const std::lock_guard lock(project_mutex_);
    const std::string message = type == "record" ? start_recording()
                                : type == "save" ? save_recording()
                                                 : carry_out(event);
    return to_text({{"message", message}}, -1);
  } catch (const UsageError&) {
    return std::nullopt;
  } catch (const InputError& error) {
    return to_text({{"message", fmt::format("{}{}{}", error.what(),
                                            error.remedy().empty() ? "" : "; ", error.remedy())},
                    {"failed", true}},
                   -1);
  }

  std::string carry_out(const WebParameters& event) {
    live_.use([&](sim::Display& display) {
      const Duration now = display.now();
      std::string step = apply_event(display, event, project_ ? &*project_ : nullptr, file_);
      if (recording_) recording_->add(std::move(step), now);
    });
    return {};
  }

  // A UI test starts at power-on, with nothing on the inputs.
  std::string start_recording() {
    if (!project_) throw InputError("there is no project to record a test of");
    live_.use([&](sim::Display& display) {
      display.set_inputs(0xFF);
      for (const int channel : {1, 2}) display.set_analog(channel, 0);
      display.power_on();
      recording_.emplace(display.now());
    });
    return "Recording from power-on";
  }

  std::string save_recording() {
    if (!recording_) throw InputError("nothing is being recorded");
    const Path script = recording_->save(
        file_, *project_, live_.use([](sim::Display& display) { return display.now(); }));
    recording_.reset();
    return "Saved " + script.string();
  }

  std::optional<std::string> describe_dot(const WebParameters& parameters) try {
    const Point point{number_parameter(parameters, "x", {0, 9999}),
                      number_parameter(parameters, "y", {0, 9999})};
    const std::lock_guard lock(project_mutex_);
    // After a host has flashed the display, the source's lines no longer tell.
    const auto [origin, flashed] = live_.use([&](sim::Display& display) {
      return std::pair(display.origin_of(point),
                       display.restarts() > 0 && project_ && project_->upload &&
                           display.flash_image() != project_->upload->image);
    });
    const auto [place, text] = describe_origin(origin, project_ && !flashed ? &*project_ : nullptr);
    return to_text({{"place", place}, {"text", text}}, -1);
  } catch (const UsageError&) {
    return std::nullopt;
  }

  void rebuild() {
    std::optional<ProjectWatcher::Result> result = watcher_->poll();
    if (!result) return;
    if (result->changes_display) on_build_(result->diagnostics);
    if (result->changes_display) state_["diagnostics"] = Json::array();
    for (const Diagnostic& diagnostic : result->diagnostics) add_diagnostic(diagnostic);
    state_["stale"] = !result->project;
    if (!result->project) return;
    const std::lock_guard lock(project_mutex_);
    const Project& project = project_.emplace(std::move(*result->project));
    if (!result->changes_display) return;
    if (std::exchange(recording_, std::nullopt))
      add_diagnostic(
          {Severity::kNote, "the project has changed, which ends the recording unsaved"});
    const int page = live_.use([](sim::Display& display) { return display.status().page; });
    std::unique_ptr<sim::Display> display = make_display(project, display_options_);
    display->power_on(page > 0 && page < project.device->pages
                          ? std::optional(static_cast<Page>(page))
                          : std::nullopt);
    display_options_.layout = project.layout;
    restarts_ = 0;
    const std::size_t used = project.upload ? project.upload->image->size() : 0;
    state_["memory"] = project.program.device != nullptr
                           ? memory_json(*project.device, project.program, used)
                           : memory_of(*display);
    live_.replace(std::move(display));
  }

  [[nodiscard]] Json memory_of(const sim::Display& display) const try {
    const Device& device = display.device();
    const FlashImage image = display.flash_image();
    if (image.size() == 0) return memory_json(device, {}, 0);
    return memory_json(
        device,
        read_image(device, image, display_options_.layout.value_or(device.scheme->layout)).program,
        image.size());
  } catch (const InputError&) {
    return memory_json(display.device(), {}, 0);
  }

  void add_diagnostic(const Diagnostic& diagnostic) {
    Json& list = state_["diagnostics"];
    const Json entry = {{"severity", severity_name(diagnostic.severity)},
                        {"text", format_diagnostic(diagnostic)}};
    if (list.size() < kMostLogLines && std::find(list.begin(), list.end(), entry) == list.end())
      list.push_back(entry);
  }

  Picture observe(sim::Display& display) {
    const Device& device = display.device();
    if (!live_.has_host_socket()) display.take_replies();
    Json& replies = state_["replies"];
    for (const Reply& reply : parse_replies(&device, display.take_reply_log()))
      replies.push_back(describe(device, reply));
    if (replies.size() > kMostLogLines)
      replies.erase(replies.begin(), replies.end() - kMostLogLines);
    for (const Diagnostic& problem : display.take_problems()) add_diagnostic(problem);
    // A host may have flashed it.
    if (std::exchange(restarts_, display.restarts()) != restarts_ || !state_.contains("memory"))
      state_["memory"] = memory_of(display);
    const sim::DisplayStatus status = display.status();
    state_.update({{"device", device.name},
                   {"pages", device.pages},
                   {"hasInputs", device.has(ObjectKind::kPortMacro)},
                   {"page", status.page},
                   {"inputs", status.inputs},
                   {"outputs", status.outputs},
                   {"brightness", status.brightness},
                   {"millivolts", status.millivolts},
                   {"monochrome", device.colours == ColourModel::kMonochrome},
                   {"touchAreas", touch_areas_json(display)}});
    return display.screen();
  }

  void refresh() {
    if (watcher_) rebuild();
    {
      const std::lock_guard lock(project_mutex_);
      state_["recording"] = recording_.has_value();
    }
    Picture screen = live_.use([&](sim::Display& display) { return observe(display); });
    screen.drop_palette();
    if (screen.pixels != screen_.pixels || screen.size != screen_.size) {
      screen_ = std::move(screen);
      // Percent-encoded, a data: URL needs no other encoder.
      state_["screen"] = "data:image/png,%" + to_hex(write_png(screen_), "%");
    }
    if (state_ == last_state_) return;
    state_["version"] = version_ + 1;
    last_state_ = state_;
    const std::lock_guard lock(mutex_);
    ++version_;
    published_ = to_text(state_, -1);
    changed_.notify_all();
  }

  sim::LiveDisplay& live_;
  BuildListener on_build_;
  sim::DisplayOptions display_options_;
  Path file_;
  std::optional<ProjectWatcher> watcher_;
  /// Taken before the display's own lock.
  std::mutex project_mutex_;
  std::optional<Project> project_;
  std::optional<Recording> recording_;
  Json state_ = {{"diagnostics", Json::array()}, {"replies", Json::array()}, {"stale", false}};
  Json last_state_;
  Picture screen_;
  unsigned restarts_ = 0;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::uint64_t version_ = 0;
  std::string published_;
  bool closing_ = false;

  // Last, so that both have ended before anything that they use goes.
  std::unique_ptr<WebServer> server_;
  std::jthread thread_;
};

LivePreview::LivePreview(sim::LiveDisplay& live, const std::optional<Path>& file,
                         const BuildOptions& flags, const sim::DisplayOptions& display_options,
                         int port, BuildListener on_build)
    : core_(std::make_unique<Core>(live, file, flags, display_options, port, std::move(on_build))) {
}

LivePreview::~LivePreview() = default;

int LivePreview::port() const { return core_->port(); }

}  // namespace edipc
