# edipc_add_image(<target> SOURCE <file.kmc> [OUTPUT <file>] [HEADER <file>] [HOST [<dir>]]
#                 [LAYOUT <file>] [DEFINES <NAME=V>...] [INCLUDE_DIRECTORIES <dir>...]
#                 [OPTIMIZE] [WERROR] [OPTIONS <flag>...])
#
# Builds the source as part of `all`, and again when any file that it reads changes.
# OUTPUT is relative to the current binary folder, and defaults to <target>.DF. The target's
# property EDIPC_OUTPUT holds its full path.
#
# HEADER, relative to the same folder, gets the objects' numbers and the image's CRC. A host program
# links <target>_header to include it, and is then built after it and whenever it changes.
#
# HOST makes the static library <target>_host of the firmware's driver, whose sources go to the given
# folder, or else to <target>_host. A program that links it includes <source's name>_host.h.

include("${CMAKE_CURRENT_LIST_DIR}/edipcTargets.cmake")

cmake_policy(PUSH)
cmake_policy(VERSION 3.21...3.25)

# The files of `edipc build --host` that a compiler may read. Ninja must know them beforehand.
function(edipc_list_host_files result source folder)
  cmake_path(GET source STEM LAST_ONLY name)
  string(REGEX REPLACE "[^A-Za-z0-9]+" "_" name "${name}")
  string(REGEX REPLACE "^_|_$" "" name "${name}")
  string(TOLOWER "${name}" name)
  string(REGEX REPLACE "^edip(_|$)" "project\\1" name "${name}")
  if(name STREQUAL "")
    set(name project)
  elseif(name MATCHES "^[0-9]")
    set(name "project_${name}")
  endif()
  set(files
    edip_check.c edip_events.c edip_field.c edip_install.c edip_protocol.c edip_run.c edip_sender.c
    edip.h edip_commands.h edip_internal.h edip_sender.h ${name}_host.h ${name}_image.h)
  list(TRANSFORM files PREPEND "${folder}/")
  set(${result} "${files}" PARENT_SCOPE)
endfunction()

function(edipc_add_image target)
  cmake_parse_arguments(PARSE_ARGV 1 arg
    "OPTIMIZE;WERROR" "SOURCE;OUTPUT;HEADER;HOST;LAYOUT" "DEFINES;INCLUDE_DIRECTORIES;OPTIONS")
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

  set(headers "")
  if(arg_HEADER)
    cmake_path(ABSOLUTE_PATH arg_HEADER BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
    list(APPEND flags --header "${arg_HEADER}")
    list(APPEND headers "${arg_HEADER}")
  endif()
  cmake_path(REPLACE_EXTENSION arg_OUTPUT LAST_ONLY .h OUTPUT_VARIABLE bundle)
  if(";${arg_OPTIONS};" MATCHES ";--emit[;=]c;" AND NOT bundle STREQUAL arg_OUTPUT)
    list(APPEND headers "${bundle}")
  endif()

  set(host_files "")
  if("HOST" IN_LIST arg_KEYWORDS_MISSING_VALUES)
    set(arg_HOST "${target}_host")
  endif()
  if(arg_HOST)
    cmake_path(ABSOLUTE_PATH arg_HOST BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}" NORMALIZE)
    list(APPEND flags --host "${arg_HOST}")
    edipc_list_host_files(host_files "${arg_SOURCE}" "${arg_HOST}")
  endif()

  # A depfile cannot name a file that is not there yet. This list changes when it comes or goes.
  cmake_path(GET arg_SOURCE PARENT_PATH source_folder)
  string(REGEX REPLACE "([][*?])" "[\\1]" source_folder "${source_folder}")
  file(GLOB layouts CONFIGURE_DEPENDS "${source_folder}/edipc-layout.json")
  set(layout_list "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.layouts")
  file(CONFIGURE OUTPUT "${layout_list}" CONTENT "@layouts@" @ONLY)

  if(arg_OPTIMIZE)
    list(APPEND flags --optimize)
  endif()
  if(arg_WERROR)
    list(APPEND flags --werror)
  endif()

  add_custom_command(OUTPUT "${arg_OUTPUT}" ${headers} ${host_files}
    COMMAND edipc::edipc build "${arg_SOURCE}" -o "${arg_OUTPUT}" --depfile "${arg_OUTPUT}.d" --quiet ${flags}
    DEPENDS "${arg_SOURCE}" "${layout_list}" edipc::edipc
    DEPFILE "${arg_OUTPUT}.d"
    COMMENT "Building the display image ${target}"
    VERBATIM)
  add_custom_target(${target} ALL DEPENDS "${arg_OUTPUT}")
  set_target_properties(${target} PROPERTIES EDIPC_OUTPUT "${arg_OUTPUT}")

  if(arg_HEADER)
    cmake_path(GET arg_HEADER PARENT_PATH header_folder)
    add_library(${target}_header INTERFACE)
    target_include_directories(${target}_header INTERFACE "${header_folder}")
    add_dependencies(${target}_header ${target})
  endif()

  if(arg_HOST)
    list(FILTER host_files INCLUDE REGEX "\\.c$")
    add_library(${target}_host STATIC ${host_files})
    target_include_directories(${target}_host PUBLIC "${arg_HOST}")
    add_dependencies(${target}_host ${target})
    # The sources are valid C++ too.
    if(NOT CMAKE_C_COMPILER_LOADED)
      set_source_files_properties(${host_files} PROPERTIES LANGUAGE CXX)
    endif()
    if(WIN32)
      target_link_libraries(${target}_host INTERFACE ws2_32)
    endif()
  endif()
endfunction()

cmake_policy(POP)
