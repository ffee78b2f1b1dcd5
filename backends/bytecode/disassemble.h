// Bytes back to KMC source.
#pragma once

#include <string>
#include <vector>

#include "backends/bytecode/command.h"

// The source is ASCII, and compiles to the same bytes under no code
// table.
namespace edipc {

/// `"Fran",135,"ais"`.
std::string quote_bytes(ByteView bytes);

std::string format_command(const Device& device, const Command& command);

/// A line a command. What is no command becomes a `Bytes:` line.
std::vector<std::string> disassemble(const Device& device, ByteView macro);

/// The lines of a macro's body or a string's text; nothing for an asset.
std::vector<std::string> source_lines(const Device& device, const Object& object);

}  // namespace edipc
