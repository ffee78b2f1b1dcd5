#include "preview/web/live_preview.h"

#include <fmt/core.h>

#include <condition_variable>
#include <nlohmann/json.hpp>
#include <thread>

#include "assets/pictures/files/picture_files.h"
#include "backends/commands/replies.h"
#include "preview/virtual_display.h"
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

/// Throws UsageError.
int parameter(const WebParameters& parameters, const std::string& name, Range range) {
  const auto found = parameters.find(name);
  return read_number(name, found != parameters.end() ? found->second : "", range);
}

void apply_event(sim::Display& display, const WebParameters& p) {
  const std::string type = p.contains("type") ? p.find("type")->second : "";
  if (type == "touch")
    return display.touch({parameter(p, "x", {0, 9999}), parameter(p, "y", {0, 9999})});
  if (type == "release") return display.release();
  if (type == "restart") return display.power_on();
  if (type == "page")
    return display.power_on(
        static_cast<Page>(parameter(p, "value", {0, display.device().pages - 1})));
  if (type == "inputs") return display.set_inputs(parameter(p, "value", {0, 255}));
  if (type == "analog")
    return display.set_analog(parameter(p, "channel", {1, 2}), parameter(p, "value", {0, 5000}));
  if (type != "macro") throw UsageError("unknown event");
  display.run_macro(ObjectKind::kMacro, parameter(p, "value", {0, 255}));
}

Json memory_json(const Device& device, const Program& program, std::size_t used) {
  Json objects = Json::array();
  for (const Object& object : program.objects) {
    objects.push_back({{"name", describe(object.id)},
                       {"label", object.label},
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
    if (file) watcher_.emplace(*file, for_simulation(flags));
    refresh();
    server_ = start_web_server(
        port, {std::string(web_page()), [this](const WebParameters& p) { return await_state(p); },
               [this](const WebParameters& p) { return take_event(p); }});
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

  bool take_event(const WebParameters& parameters) try {
    live_.use([&](sim::Display& display) { apply_event(display, parameters); });
    return true;
  } catch (const UsageError&) {
    return false;
  }

  void rebuild() {
    const std::optional<ProjectWatcher::Result> result = watcher_->poll();
    if (!result) return;
    on_build_(result->diagnostics);
    state_["diagnostics"] = Json::array();
    for (const Diagnostic& diagnostic : result->diagnostics) add_diagnostic(diagnostic);
    state_["stale"] = !result->project;
    if (!result->project) return;
    const Project& project = *result->project;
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
                   {"millivolts", status.millivolts}});
    return display.screen();
  }

  void refresh() {
    if (watcher_) rebuild();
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
  std::optional<ProjectWatcher> watcher_;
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
