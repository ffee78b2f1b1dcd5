// The running program and its surroundings.
#pragma once

#include <memory>

#include "support/files.h"

namespace edipc::os {

enum class Stream { kInput, kOutput, kError };
bool is_terminal(Stream stream);

/// Whether reading standard input would not have to wait.
bool input_is_waiting();

/// Drops what libraries write to standard error, for as long as the result lives.
std::shared_ptr<void> mute_standard_error();

/// The running program's own file.
Path program_file();
/// Loads a module for good, and gives one of its functions. Throws LinkError.
void* load_function(const Path& module, const char* name);

/// "minicom (process 412)", for each other process that can be seen to have the device open.
std::vector<std::string> other_users_of(const Path& device);

/// Called first in main.
void prepare_process();

}  // namespace edipc::os
