#include "flasher/host_commands.h"

#include <fmt/core.h>

#include "backends/bytecode/command.h"

namespace edipc {
namespace {

/// Room in the display's buffer for the marks that follow a batch.
constexpr std::size_t kRoomForMarks = 64;
/// For a GE120 to empty its buffer. The data sheet gives no times, so this is assumed.
constexpr Duration kBlindPause = 50ms;

enum class Sequel { kNone, kSeries, kUnknown };

struct Piece {
  ByteView bytes;
  /// What goes on after it, and a further command would end.
  Sequel sequel;
};

Sequel sequel_of(Op op) {
  if (op >= Op::kCallLater && op <= Op::kCallPingPong) return Sequel::kSeries;
  return op == Op::kCall || op == Op::kMenuRun ? Sequel::kUnknown : Sequel::kNone;
}

std::vector<Piece> split_commands(const Device& device, ByteView bytes) {
  std::vector<Piece> pieces;
  while (!bytes.empty()) {
    Piece piece{bytes, Sequel::kUnknown};
    try {
      ByteReader reader(bytes);
      piece.sequel = sequel_of(decode_command(device, reader).spec->op);
      piece.bytes = bytes.first(reader.offset());
    } catch (const InputError&) {
      // Raw bytes, in which no boundary is known.
    }
    pieces.push_back(piece);
    bytes = bytes.subspan(piece.bytes.size());
  }
  return pieces;
}

void send_blind(Connection& connection, const Device& device, ByteView bytes) {
  if (connection.has_flow_control()) return connection.send(bytes);
  const std::size_t most = device.link.buffer_bytes * 3 / 4;
  while (!bytes.empty()) {
    const ByteView piece = bytes.first(std::min(most, bytes.size()));
    connection.send(piece);
    bytes = bytes.subspan(piece.size());
    connection.pause(kBlindPause);
  }
}

/// Sends all but the last batch, and gives that. A batch fits the display's buffer.
Bytes send_early_batches(Connection& connection, const Device& device,
                         const std::vector<Piece>& pieces,
                         const std::function<void(ByteView)>& on_replies) {
  const Piece& last = pieces.back();
  const std::size_t most =
      connection.has_flow_control() ? SIZE_MAX : device.link.buffer_bytes - kRoomForMarks;
  Bytes batch;
  for (const Piece& piece : pieces) {
    const bool stands_alone = &piece == &last && piece.sequel != Sequel::kNone;
    if (!batch.empty() && (stands_alone || batch.size() + piece.bytes.size() > most)) {
      on_replies(connection.collect(std::exchange(batch, {})));
    }
    append(batch, piece.bytes);
  }
  return batch;
}

void send_last_batch(Connection& connection, ByteView batch, Sequel sequel,
                     const std::function<void(ByteView)>& on_replies) {
  if (sequel == Sequel::kNone) return on_replies(connection.collect(batch));
  connection.send(batch);
  // Asking whether a macro is done would end a series that it starts, so we only listen.
  if (sequel == Sequel::kUnknown) on_replies(connection.listen(connection.options().timeout / 2));
}

}  // namespace

void send_commands(Connection& connection, const Device* device, ByteView commands,
                   const SendOptions& options,
                   const std::function<void(ByteView)>& on_replies) try {
  if (options.listen > Duration()) on_replies(connection.take_strays());
  if (!connection.can_answer()) return send_blind(connection, *device, commands);
  if (!commands.empty()) {
    std::vector<Piece> pieces = split_commands(*device, commands);
    if (!options.wait_until_done) pieces.back().sequel = Sequel::kNone;
    const Bytes batch = send_early_batches(connection, *device, pieces, on_replies);
    if (options.wait_until_done) {
      send_last_batch(connection, batch, pieces.back().sequel, on_replies);
    } else {
      connection.send(batch);
    }
  }
  for (const Duration end = connection.now() + options.listen; connection.now() < end;)
    on_replies(connection.listen(100ms));
} catch (const Hiccup& hiccup) {
  throw BrokenLink(fmt::format("{}, so the commands may have run only in part", hiccup.what()),
                   "send them again");
}

}  // namespace edipc
