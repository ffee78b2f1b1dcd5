// Time.
#pragma once

#include <chrono>

namespace edipc {

using Duration = std::chrono::nanoseconds;
using namespace std::chrono_literals;

/// The real time since some fixed moment.
inline Duration steady_now() { return std::chrono::steady_clock::now().time_since_epoch(); }

inline double seconds_of(Duration duration) {
  return std::chrono::duration<double>(duration).count();
}

/// How long so many bytes take on a serial line: a start bit, eight data bits and a stop bit each.
constexpr Duration wire_time(std::size_t bytes, int baud) {
  return baud > 0 ? Duration(10s) * static_cast<Duration::rep>(bytes) / baud : Duration();
}

}  // namespace edipc
