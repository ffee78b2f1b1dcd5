#include <fmt/core.h>

#include "assets/pictures/files/picture_files.h"
#include "cli/console.h"
#include "cli/link_flags.h"

namespace edipc::cli {
namespace {

class Screenshot final : public Subcommand {
 public:
  void declare(Options& options) override {
    options.value("-o,--output", "FILE", output_, "The PNG to write").required = true;
    link_.declare(options);
  }

  ExitStatus run() override {
    Picture picture;
    with_display(link_, [&](Connection& connection) {
      const Identity identity = identify(connection);
      const Size size = identity.screen.value_or(identity.device->screen);
      if (area(size) == 0) throw LinkError("the display says that its screen has no size");
      picture = ask_hardcopy(connection, identity, Rect::at({}, size));
    });
    write_file(output_, write_png(picture));
    print(fmt::format("{}: {}x{}\n", output_.string(), picture.size.width, picture.size.height));
    return ExitStatus::kDone;
  }

 private:
  Path output_;
  LinkFlags link_;
};

}  // namespace

std::unique_ptr<Subcommand> make_screenshot() { return std::make_unique<Screenshot>(); }

}  // namespace edipc::cli
