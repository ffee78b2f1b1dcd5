# edipc_add_image(<target> SOURCE <file.kmc> [OUTPUT <file>] [LAYOUT <file>]
#                 [DEFINES <NAME=V>...] [INCLUDE_DIRECTORIES <dir>...]
#                 [OPTIMIZE] [WERROR] [OPTIONS <flag>...])
#
# Builds the source as part of `all`, and again when any file that it reads changes.
# OUTPUT is relative to the current binary folder, and defaults to <target>.DF. The target's
# property EDIPC_OUTPUT holds its full path.

include("${CMAKE_CURRENT_LIST_DIR}/edipcTargets.cmake")

cmake_policy(PUSH)
cmake_policy(VERSION 3.21...3.25)

function(edipc_add_image target)
  cmake_parse_arguments(PARSE_ARGV 1 arg
    "OPTIMIZE;WERROR" "SOURCE;OUTPUT;LAYOUT" "DEFINES;INCLUDE_DIRECTORIES;OPTIONS")
  if(NOT arg_SOURCE OR arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "edipc_add_image(${target}): write SOURCE <file.kmc>; unknown: ${arg_UNPARSED_ARGUMENTS}")
  endif()
  if(NOT arg_OUTPUT)
    set(arg_OUTPUT "${target}.DF")
  endif()
  cmake_path(ABSOLUTE_PATH arg_SOURCE NORMALIZE)
  cmake_path(ABSOLUTE_PATH arg_OUTPUT BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")

  set(flags ${arg_OPTIONS})
  foreach(define IN LISTS arg_DEFINES)
    list(APPEND flags -D "${define}")
  endforeach()
  foreach(folder IN LISTS arg_INCLUDE_DIRECTORIES)
    cmake_path(ABSOLUTE_PATH folder)
    list(APPEND flags -I "${folder}")
  endforeach()
  if(arg_LAYOUT)
    cmake_path(ABSOLUTE_PATH arg_LAYOUT)
    list(APPEND flags --layout "${arg_LAYOUT}")
  endif()
  if(arg_OPTIMIZE)
    list(APPEND flags --optimize)
  endif()
  if(arg_WERROR)
    list(APPEND flags --werror)
  endif()

  add_custom_command(OUTPUT "${arg_OUTPUT}"
    COMMAND edipc::edipc build "${arg_SOURCE}" -o "${arg_OUTPUT}" --depfile "${arg_OUTPUT}.d" --quiet ${flags}
    DEPENDS "${arg_SOURCE}" edipc::edipc
    DEPFILE "${arg_OUTPUT}.d"
    COMMENT "Building the display image ${target}"
    VERBATIM)
  add_custom_target(${target} ALL DEPENDS "${arg_OUTPUT}")
  set_target_properties(${target} PROPERTIES EDIPC_OUTPUT "${arg_OUTPUT}")
endfunction()

cmake_policy(POP)
