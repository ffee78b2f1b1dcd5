// Words on command lines: what Windows's shells leave to the program, and what a message suggests.
#pragma once

#include <string>
#include <string_view>

namespace edipc {

/// `text` as one word of a command that the user may copy, quoted only where it must be. On Windows
/// the word suits cmd.exe and PowerShell, and elsewhere a POSIX shell.
std::string shell_word(std::string_view text);

/// Windows reads `\"` as a quote inside a word, so `-I "C:\art\" -D Big`, which `"%~dp0"` and
/// PowerShell's completion both give, would be one word. This doubles such a backslash, so that the
/// quote ends the word. A quote that is part of a text, as in `"7\" panel"`, is left alone.
std::string close_quoted_folders(std::string_view command_line);

/// Whether a file's name fits a pattern with `*` and `?`, in any letter case. As in a Linux shell,
/// only a dot stands for a leading dot, and as on Windows, `*.*` needs no dot in the name.
bool matches_wildcards(std::string_view pattern, std::string_view name);

}  // namespace edipc
