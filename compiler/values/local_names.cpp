#include "compiler/values/local_names.h"

#include <fmt/core.h>

#include <algorithm>

#include "support/text.h"

namespace edipc {

void LocalNames::open(Block block, std::string_view title) {
  frames_.push_back({block, title, ++counts_[to_lower(title)]});
}

void LocalNames::close() { frames_.pop_back(); }

bool LocalNames::in_template() const { return outside_loops(depth()) > 0; }

std::size_t LocalNames::outside_loops(std::size_t depth) const {
  while (depth > 0 && frames_[depth - 1].block == Block::kLoop) --depth;
  return depth;
}

std::size_t LocalNames::lowest_visible(std::size_t depth) const {
  return std::max<std::size_t>(outside_loops(depth), 1);
}

Local* LocalNames::find(const std::string& key, std::size_t depth) {
  for (; depth > 0; --depth) {
    Frame& frame = frames_[depth - 1];
    const auto found = frame.names.find(key);
    if (found != frame.names.end()) return &found->second;
    if (frame.block == Block::kTemplate) break;
  }
  return nullptr;
}

bool LocalNames::is_in_any_frame(const std::string& key) const {
  return std::ranges::any_of(frames_,
                             [&](const Frame& frame) { return frame.names.contains(key); });
}

Local& LocalNames::add(const std::string& key, std::size_t depth) {
  return frames_[depth - 1].names[key];
}

std::string LocalNames::full_name(std::string_view name, std::size_t depth) const {
  if (depth == 0) return std::string(name);
  const Frame& frame = frames_[depth - 1];
  return fmt::format("{}#{}.{}", frame.title, frame.ordinal, name);
}

std::vector<std::string> LocalNames::visible(std::size_t depth) const {
  std::vector<std::string> names;
  for (std::size_t at = lowest_visible(depth); at <= depth; ++at) {
    for (const auto& [key, local] : frames_[at - 1].names) names.push_back(local.constant.name);
  }
  return names;
}

void LocalNames::remember_owner(const std::string& key, std::size_t depth) {
  const Frame& frame = frames_[depth - 1];
  const char* block = frame.block == Block::kTemplate ? "use of" : "pass of the For over";
  owners_.try_emplace(key, fmt::format("one {} {}", block, frame.title));
}

std::string LocalNames::owner_of(const std::string& key) const {
  const auto found = owners_.find(key);
  return found != owners_.end() ? found->second : "";
}

}  // namespace edipc
