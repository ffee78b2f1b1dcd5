#include "preview/web/live_preview.h"

#include <fmt/core.h>

#include <condition_variable>
#include <nlohmann/json.hpp>
#include <thread>

#include "assets/pictures/files/picture_files.h"
#include "backends/bytecode/replies.h"
#include "preview/names.h"
#include "preview/virtual_display.h"
#include "preview/web/live_session.h"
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
constexpr std::size_t kMostTraceLines = 200;

Json touch_areas_json(const sim::Display& display, const Project* project) {
  Json areas = Json::array();
  for (const sim::TouchAreaView& view : display.touch_areas()) {
    areas.push_back({{"x", view.area.left},
                     {"y", view.area.top},
                     {"width", view.area.width()},
                     {"height", view.area.height()},
                     {"kind", view.kind},
                     {"down", view.down},
                     {"up", view.up},
                     {"name", describe_area(project, view)}});
  }
  return areas;
}

void keep_last(Json& list, std::size_t count) {
  if (list.size() > count)
    list.erase(list.begin(), list.end() - static_cast<std::ptrdiff_t>(count));
}

std::string describe_with_name(const Device& device, const Reply& reply, const Project* project) {
  const std::string name = reply.kind == 'A' ? key_name(project, reply.data[0]) : "";
  return describe(device, reply) + (name.empty() ? "" : " (" + name + ')');
}

std::size_t capacity_of(const sim::Display& display) {
  const std::optional<Layout>& given = display.options().layout;
  const std::optional<Layout>& layout = given ? given : display.device().layout;
  return layout ? layout->capacity() : 0;
}

Json memory_json(const sim::Display& display, const Program& program) {
  const std::size_t used = program.objects.empty() ? 0 : display.flash_image().size();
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
          {"capacity", capacity_of(display)},
          {"objects", objects}};
}

}  // namespace

class LivePreview::Core {
 public:
  Core(sim::LiveDisplay& live, LiveOptions options)
      : live_(live),
        options_(std::move(options)),
        session_(options_.file.value_or(Path()), options_.build.compile.warnings) {
    BuildOptions build = for_simulation(options_.build);
    build.compile.map_commands = true;
    if (options_.file) watcher_.emplace(*options_.file, build);
    refresh();
    WebContent content;
    content.page = web_page();
    content.state = [this](const WebParameters& parameters) { return await_state(parameters); };
    content.event = [this](const WebParameters& parameters) { return take_event(parameters); };
    content.dot = [this](const WebParameters& parameters) { return describe_dot(parameters); };
    server_ = start_web_server(options_.port, content);
    thread_ = std::jthread([this](const std::stop_token& stop) { keep_refreshing(stop); });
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

  WebAnswer take_event(const WebParameters& parameters) try {
    const std::lock_guard lock(session_mutex_);
    return {to_text({{"message", carry_out(parameters)}}, -1)};
  } catch (const UsageError& error) {
    return {.text = error.what(), .refused = true};
  } catch (const InputError& error) {
    std::string message = error.what();
    if (!error.remedy().empty()) message += "; " + error.remedy();
    return {to_text({{"message", message}, {"failed", true}}, -1)};
  }

  /// Gives what there is to tell the user.
  std::string carry_out(const WebParameters& parameters) {
    const std::string type = text_parameter(parameters, "type");
    if (type == "record") {
      live_.use([&](sim::Display& display) { session_.start_recording(display); });
      if (!live_.has_host_socket()) return "Recording from power-on";
      return "Recording from power-on; start your host anew if it does not notice a restart";
    }
    if (type == "save") {
      // Saving takes a while, in which the display must go on serving its host.
      const Recording recording =
          live_.use([&](sim::Display& display) { return session_.recorded(display); });
      return session_.save(recording);
    }
    live_.use([&](sim::Display& display) {
      session_.act(read_event(parameters, display.device()), display);
    });
    return {};
  }

  WebAnswer describe_dot(const WebParameters& parameters) try {
    const Point point{number_parameter(parameters, "x", {0, 9999}),
                      number_parameter(parameters, "y", {0, 9999})};
    const std::lock_guard lock(session_mutex_);
    const sim::Origin origin =
        live_.use([&](sim::Display& display) { return display.origin_of(point); });
    const auto [place, text] = session_.describe(origin);
    return {to_text({{"place", place}, {"text", text}}, -1)};
  } catch (const UsageError& error) {
    return {.text = error.what(), .refused = true};
  }

  void keep_refreshing(const std::stop_token& stop) {
    while (!stop.stop_requested()) {
      refresh();
      std::this_thread::sleep_for(kRefresh);
    }
  }

  void take_build(ProjectWatcher::Result result) {
    if (result.changes_display) {
      options_.on_build(result.diagnostics);
      state_["diagnostics"] = Json::array();
    }
    for (const Diagnostic& diagnostic : result.diagnostics) add_diagnostic(diagnostic);
    state_["stale"] = !result.project;
    if (!result.project) return;
    const std::lock_guard lock(session_mutex_);
    if (result.changes_display) {
      load(std::move(*result.project));
    } else {
      session_.update_lines(std::move(*result.project));
    }
  }

  void load(Project project) {
    std::unique_ptr<sim::Display> display = make_display(project, options_.display);
    if (!live_.has_host_socket()) show_field_samples(*display, project);
    state_["memory"] = scope_of(&project) != nullptr ? memory_json(*display, project.program)
                                                     : memory_of(*display);
    live_.use([&](sim::Display& old) { session_.leave(old); });
    session_.arrive(std::move(project), *display);
    restarts_ = display->restarts();
    live_.replace(std::move(display));
  }

  static Json memory_of(const sim::Display& display) {
    return memory_json(display, program_in(display));
  }

  void add_diagnostic(const Diagnostic& diagnostic) {
    Json& list = state_["diagnostics"];
    const Json entry = {{"severity", severity_name(diagnostic.severity)},
                        {"text", format_diagnostic(diagnostic)}};
    if (list.size() < kMostLogLines && std::find(list.begin(), list.end(), entry) == list.end())
      list.push_back(entry);
  }

  void observe_traffic(sim::Display& display) {
    const Observations seen = session_.observe(display);
    if (options_.on_traffic) options_.on_traffic(seen);
    for (const Diagnostic& finding : seen.findings) add_diagnostic(finding);
    for (const TraceLine& line : seen.trace)
      state_["trace"].push_back({{"text", line.text}, {"faulty", line.faulty}});
    keep_last(state_["trace"], kMostTraceLines);

    const Device& device = display.device();
    if (!live_.has_host_socket()) display.take_replies();
    for (const Reply& reply : parse_replies(&device, display.take_reply_log()))
      state_["replies"].push_back(describe_with_name(device, reply, session_.project()));
    keep_last(state_["replies"], kMostLogLines);
  }

  Picture observe(sim::Display& display) {
    observe_traffic(display);
    const bool restarted = display.restarts() != restarts_;
    restarts_ = display.restarts();
    // A host may have flashed it.
    if ((restarted && session_.project() == nullptr) || !state_.contains("memory"))
      state_["memory"] = memory_of(display);
    const Device& device = display.device();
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
                   {"recording", session_.recording()},
                   {"touchAreas", touch_areas_json(display, session_.project())}});
    return display.screen();
  }

  Picture observe() {
    const std::lock_guard lock(session_mutex_);
    return live_.use([&](sim::Display& display) { return observe(display); });
  }

  void refresh() {
    std::optional<ProjectWatcher::Result> build = watcher_ ? watcher_->poll() : std::nullopt;
    if (build) take_build(std::move(*build));
    Picture screen = observe();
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
  LiveOptions options_;
  std::optional<ProjectWatcher> watcher_;
  /// Taken before the display's own lock.
  std::mutex session_mutex_;
  LiveSession session_;
  Json state_ = {{"diagnostics", Json::array()},
                 {"replies", Json::array()},
                 {"trace", Json::array()},
                 {"stale", false}};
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

LivePreview::LivePreview(sim::LiveDisplay& live, LiveOptions options)
    : core_(std::make_unique<Core>(live, std::move(options))) {}

LivePreview::~LivePreview() = default;

int LivePreview::port() const { return core_->port(); }

}  // namespace edipc
