// Shows how far each flash has come.
#pragma once

#include <mutex>
#include <string>
#include <vector>

#include "support/duration.h"

namespace edipc::cli {

/// A line for each port, redrawn in place on standard error. Any thread may update its own.
class ProgressBars {
 public:
  ProgressBars(const std::vector<std::string>& labels, bool shown);
  /// Takes the lines off the screen.
  ~ProgressBars();

  void update(std::size_t index, std::size_t done, std::size_t total);
  void finish(std::size_t index, std::string text);

 private:
  struct Bar {
    std::string label;
    std::string text = "connecting";
    Duration start{};
  };

  void draw();

  std::mutex mutex_;
  std::vector<Bar> bars_;
  bool shown_;
  bool drawn_ = false;
  Duration last_drawn_{};
};

}  // namespace edipc::cli
