# Run at each build, as `cmake -DROOT=… -DOUTPUT=… -P commit.cmake`. Writes the source of
# edipc::commit(), and leaves it untouched if the commit is the same.

# `git archive` fills this in.
set(commit "$Format:%h$")
if(commit MATCHES "Format")
  set(commit "")
endif()
# A source that was unpacked into some other repository must not take that one's commit.
if(EXISTS ${ROOT}/.git)
  execute_process(COMMAND git describe --always --dirty=-modified --exclude=*
    WORKING_DIRECTORY ${ROOT} OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()

file(CONFIGURE OUTPUT ${OUTPUT} @ONLY CONTENT [[
#include "support/version.h"

std::string_view edipc::commit() { return "@commit@"; }
]])
