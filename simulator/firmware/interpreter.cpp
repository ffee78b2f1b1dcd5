#include "simulator/firmware/interpreter.h"

#include <fmt/core.h>

#include "simulator/actions/macros.h"
#include "simulator/actions/terminal.h"
#include "simulator/actions/text.h"
#include "support/error.h"

namespace edipc::sim {
namespace {

constexpr std::size_t kLongestCommand = 2 << 20;
/// What a command counts as, beside the dots that it touches.
constexpr std::size_t kWorkPerCommand = 200;

struct WriteHeader {
  Address address;
  /// Nothing for the restart.
  std::optional<std::size_t> length;
};

/// Nothing if it is not of this form.
std::optional<WriteHeader> read_write_header(ByteView bytes, const FileForm& form) {
  ByteReader reader(bytes, 2);
  const auto letter = static_cast<char>(reader.u8());
  const Address address{reader.le(form.address_bytes)};
  const std::size_t length = reader.le(form.length_bytes);
  const std::uint8_t action = reader.u8();
  if (action == 'J') return WriteHeader{address, std::nullopt};
  const bool is_known = letter == form.system_letter || letter == form.data_letter;
  if (action != 'W' || !is_known) return std::nullopt;
  return WriteHeader{address, length};
}

/// The form in which these bytes are a write to address 0.
std::optional<FileForm> form_of_first_write(ByteView bytes) {
  constexpr std::array<std::pair<std::size_t, std::size_t>, 6> kWidths = {
      {{2, 2}, {3, 2}, {3, 3}, {4, 2}, {4, 3}, {4, 4}}};
  for (const auto& [address_bytes, length_bytes] : kWidths) {
    const FileForm form{.system_letter = static_cast<char>(bytes[2]),
                        .address_bytes = address_bytes,
                        .length_bytes = length_bytes};
    const std::optional<WriteHeader> header = read_write_header(bytes, form);
    if (header && header->address == Address{} && header->length > 0U) return form;
  }
  return std::nullopt;
}

}  // namespace

void Interpreter::receive(ByteView bytes) {
  input_.erase(input_.begin(), input_.begin() + static_cast<std::ptrdiff_t>(position_));
  offset_ += std::exchange(position_, 0);
  append(input_, bytes);
  starved_ = starved_ && bytes.empty();
}

void Interpreter::drop_input() {
  position_ = input_.size();
  starved_ = false;
  write_remaining_ = 0;
}

bool Interpreter::step() {
  Ram& ram = m_.ram;
  if (!ram.call_stack.empty()) {
    step_macro();
    return true;
  }
  ram.canvas.work = 0;
  if (!ram.waiting_macros.empty()) {
    const ObjectId id = ram.waiting_macros.front();
    ram.waiting_macros.pop_front();
    call(m_, id);
    return true;
  }
  if (backlog() == 0) return false;
  step_host();
  return true;
}

void Interpreter::step_macro() {
  std::vector<RunningMacro>& stack = m_.ram.call_stack;
  const std::size_t level = stack.size() - 1;
  const std::size_t position = stack[level].position;
  if (position == stack[level].bytes.size()) return stack.pop_back();
  try {
    m_.ram.canvas.work += kWorkPerCommand;
    if (m_.ram.canvas.work > m_.options.work_limit) {
      m_.problem(Severity::kError, "stopped a macro that seems endless: " + call_chain(m_));
      return stack.clear();
    }
    const ObjectId id = stack[level].id;
    m_.draw_as({ObjectId{id.kind, id.number, stack[level].page},
                static_cast<std::uint32_t>(position), true});
    const std::size_t used =
        run_one(ByteView(stack[level].bytes).subspan(position), Sender::kMacro);
    if (level < stack.size()) stack[level].position += used;
  } catch (const InputError& error) {
    const bool cut = dynamic_cast<const TruncatedError*>(&error) != nullptr;
    m_.problem(Severity::kError,
               fmt::format("{}, offset {}: {}", call_chain(m_), position,
                           cut ? "the macro ends inside a command" : error.what()));
    stack.pop_back();
  }
}

void Interpreter::step_host() {
  const ByteView rest = ByteView(input_).subspan(position_);
  if (write_remaining_ > 0) {
    const ByteView part = rest.first(std::min(rest.size(), write_remaining_));
    Bytes stored = to_bytes(part);
    const std::size_t worn = m_.options.worn_cell
                                 ? offset_of(*m_.options.worn_cell) - offset_of(write_address_)
                                 : SIZE_MAX;
    if (worn < stored.size()) stored[worn] ^= 1;
    if (!m_.options.write_protected) m_.flash.write(write_address_, stored);
    write_address_ = static_cast<Address>(offset_of(write_address_) + part.size());
    position_ += part.size();
    write_remaining_ -= part.size();
    if (write_remaining_ > 0) return;
    m_.busy_until = m_.now + m_.options.write_time;
    m_.writing_until = m_.busy_until;
    return;
  }
  try {
    m_.draw_as({.drawn = true});
    position_ += run_one(rest, Sender::kHost);
    return;
  } catch (const TruncatedError&) {
    starved_ = rest.size() < kLongestCommand;
    if (starved_) return;
    m_.problem(Severity::kError,
               fmt::format("offset {} of the input: the command never ends", offset_ + position_));
    position_ += rest.size() - 1;
  } catch (const InputError& error) {
    m_.problem(Severity::kError,
               fmt::format("offset {} of the input: {}", offset_ + position_, error.what()));
  }
  ++position_;
}

std::size_t Interpreter::begin_write(ByteView bytes) {
  const Layout& layout = m_.flash.layout();
  const auto form = [&]() -> const FileForm& {
    return foreign_form_ ? *foreign_form_ : layout.file;
  };
  std::optional<WriteHeader> header = read_write_header(bytes, form());
  if (!header && !layout.is_real()) {
    foreign_form_ = form_of_first_write(bytes);
    header = read_write_header(bytes, form());
  }
  if (!header) throw InputError("this is neither a flash write nor a restart");
  m_.restart_wanted = !header->length;
  write_address_ = header->address;
  write_remaining_ = header->length.value_or(0);
  const std::size_t used = form().header_bytes();
  m_.hear_upload(bytes.first(used));
  return used;
}

std::size_t Interpreter::run_one(ByteView bytes, Sender sender) {
  const bool from_host = sender == Sender::kHost;
  const Device& device = m_.device;
  ByteReader reader(bytes);
  const bool ascii = device.has_escape && bytes[0] == '#';
  if (device.has_escape && !ascii && bytes[0] != kEscape) {
    if (from_host) m_.hear_text(bytes.first(1));
    print(m_, bytes.first(1));
    return 1;
  }
  const std::uint8_t second = device.has_escape ? ByteReader(bytes, 1).u8() : 0;
  if (ascii && second == '#') {
    if (from_host) m_.hear_text(bytes.first(2));
    print(m_, bytes.first(1));
    return 2;
  }
  if (!ascii && second == '&' && from_host && device.layout) return begin_write(bytes);
  const Command command =
      ascii ? decode_ascii_command(device, reader)
            : decode_command(
                  device, reader,
                  {.as_display = true, .glyph_bytes = device.has_escape ? 0 : glyph_bytes(m_)});
  if (from_host) {
    m_.hear_command(command, bytes.first(reader.offset()));
    m_.ram.automatic.reset();
  }
  m_.execute(command);
  return reader.offset();
}

}  // namespace edipc::sim
