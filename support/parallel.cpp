#include "support/parallel.h"

#include <atomic>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace edipc {
namespace {

std::atomic<int> thread_limit = 0;
/// Threads at work besides the one that started it all.
std::atomic<int> extra_threads = 0;

bool claim_thread() {
  static const int cores = static_cast<int>(std::thread::hardware_concurrency());
  const int limit = thread_limit > 0 ? thread_limit.load() : cores;
  for (int busy = extra_threads; busy + 1 < limit;) {
    if (extra_threads.compare_exchange_weak(busy, busy + 1)) return true;
  }
  return false;
}

class Loop {
 public:
  Loop(std::size_t count, const std::function<void(std::size_t)>& work)
      : end_(count), work_(work) {}

  void run() {
    std::vector<std::thread> helpers;
    do {
      while (next_ + helpers.size() + 1 < end_ && claim_thread()) {
        helpers.emplace_back([this] {
          while (step()) {
          }
          --extra_threads;
        });
      }
    } while (step());
    if (!helpers.empty()) {
      // While this thread only waits, a loop nested in a helper may have its place.
      --extra_threads;
      for (std::thread& helper : helpers) helper.join();
      ++extra_threads;
    }
    if (error_) std::rethrow_exception(error_);
  }

 private:
  bool step() {
    const std::size_t index = next_++;
    if (index >= end_) return false;
    try {
      work_(index);
    } catch (...) {
      const std::lock_guard lock(error_mutex_);
      if (index < end_) {
        end_ = index;
        error_ = std::current_exception();
      }
    }
    return true;
  }

  std::atomic<std::size_t> next_ = 0;
  std::atomic<std::size_t> end_;
  const std::function<void(std::size_t)>& work_;
  std::mutex error_mutex_;
  std::exception_ptr error_;
};

}  // namespace

void set_thread_limit(unsigned threads) { thread_limit = static_cast<int>(threads); }

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& work) {
  Loop(count, work).run();
}

}  // namespace edipc
