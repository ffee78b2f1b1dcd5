// Shows how far each flash has come.
#pragma once

#include <functional>
#include <mutex>
#include <string>
#include <vector>

#include "support/duration.h"

namespace edipc::cli {

/// A line for each port, redrawn in place on standard error. Any thread may update its own.
class ProgressBars {
 public:
  enum class Look { kHidden, kShown };

  ProgressBars(const std::vector<std::string>& labels, Look look);
  /// Takes the lines off the screen.
  ~ProgressBars();

  void update(std::size_t index, std::size_t done, std::size_t total);
  void set_text(std::size_t index, std::string text);
  /// What `print` prints stays, above the lines. One thread does so at a time.
  void print_above(const std::function<void()>& print);

 private:
  struct Bar {
    std::string label;
    std::string text = "connecting";
    Duration start{};
  };

  void draw();
  void erase();

  std::mutex mutex_;
  std::vector<Bar> bars_;
  bool shown_;
  bool drawn_ = false;
  Duration last_drawn_{};
};

}  // namespace edipc::cli
