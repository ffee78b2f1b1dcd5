// The running program and its surroundings.
#pragma once

#include <memory>

#include "support/files.h"

namespace edipc::os {

enum class Stream { kInput, kOutput, kError };
bool is_terminal(Stream stream);
/// Whether standard error is a terminal that obeys escape sequences.
bool errors_take_escapes();

/// Writes UTF-8 text at once.
void write_text(Stream stream, std::string_view text);
/// The next piece of standard input, as UTF-8 if it is typed; empty at the end.
std::string read_input();

/// Whether reading standard input would not have to wait.
bool input_is_waiting();

/// Drops what libraries write to standard error, for as long as the result lives.
std::shared_ptr<void> mute_standard_error();

/// "minicom (process 412)", for each other process that can be seen to have the device open.
std::vector<std::string> other_users_of(const Path& device);

/// Called first in main. Gives the arguments after the program's name, as UTF-8.
std::vector<std::string> prepare_process(int argc, char** argv);

/// Whether the program has a window of its own, which closes when it ends: it was clicked in
/// Explorer, or a file was dropped on it.
bool window_closes_at_end();

}  // namespace edipc::os
