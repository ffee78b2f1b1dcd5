set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

string(REPLACE -O3 -O2 CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

find_program(EDIPC_CCACHE ccache)
if(EDIPC_CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER
    ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_NOHASHDIR=1 ${EDIPC_CCACHE})
  set(CMAKE_C_COMPILER_LAUNCHER ${CMAKE_CXX_COMPILER_LAUNCHER})
endif()

# Fused multiply-add, and ARM's unsigned char, would make outputs differ between processors.
add_compile_options(-Wall -Wextra -Wconversion -ffp-contract=off -fsigned-char)
# Unlike g++, clang counts sign changes as part of -Wconversion.
add_compile_options($<$<CXX_COMPILER_ID:Clang>:-Wno-sign-conversion>)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12\\.[012]")
  # GCC bug 105329: "text" + std::string is taken for an overlapping memcpy.
  add_compile_options(-Wno-restrict)
endif()

# g++ collects its garbage from 128 MB on, which takes a seventh of the time for units of our size.
cmake_host_system_information(RESULT megabytes QUERY TOTAL_PHYSICAL_MEMORY)
cmake_host_system_information(RESULT cores QUERY NUMBER_OF_LOGICAL_CORES)
math(EXPR megabytes_a_job "${megabytes} / (${cores} + 2)")
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND megabytes_a_job GREATER 3000)
  add_compile_options($<$<COMPILE_LANGUAGE:CXX>:--param=ggc-min-heapsize=1500000>)
endif()

# A source named _posix, _linux or _win32 is for that system. One named _system uses the
# distribution's libraries, and its twin named _bundled does without.
if(WIN32)
  set(EDIPC_FOREIGN_SOURCES "posix|linux")
  add_compile_definitions(_WIN32_WINNT=0x0A00 WIN32_LEAN_AND_MEAN NOMINMAX)
  add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-Wa,-mbig-obj>)
  # As much stack as on Linux, for which the limits on nesting are made.
  add_link_options(LINKER:--stack,8388608 LINKER:--no-insert-timestamp)
else()
  set(EDIPC_FOREIGN_SOURCES "win32")
endif()
if(EDIPC_BUNDLED)
  string(APPEND EDIPC_FOREIGN_SOURCES "|system")
  add_compile_definitions(EDIPC_BUNDLED)
  add_compile_options(-ffile-prefix-map=${PROJECT_SOURCE_DIR}/=)
  add_link_options(-static LINKER:--gc-sections)
  if(NOT WIN32)
    add_compile_options(-ffunction-sections -fdata-sections $<$<COMPILE_LANGUAGE:CXX>:-Wno-psabi>)
  endif()
else()
  string(APPEND EDIPC_FOREIGN_SOURCES "|bundled")
endif()

if(EDIPC_WERROR)
  add_compile_options(-Werror)
endif()
if(EDIPC_SANITIZE)
  add_compile_options(-fsanitize=${EDIPC_SANITIZE} -fno-sanitize-recover=all)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${EDIPC_SANITIZE})
endif()
if(EDIPC_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

set(EDIPC_COMMON_HEADERS <algorithm> <array> <chrono> <deque> <filesystem> <functional> <map> <memory>
  <mutex> <optional> <random> <set> <span> <string> <thread> <unordered_map> <vector> <fmt/core.h>)

macro(edipc_precompile_headers)
  if(headers IN_LIST EDIPC_BATCHING)
    file(CONFIGURE OUTPUT headers.cpp CONTENT "")
    add_library(edipc_headers OBJECT ${PROJECT_BINARY_DIR}/headers.cpp)
    target_link_libraries(edipc_headers PRIVATE library::fmt)
    target_precompile_headers(edipc_headers PRIVATE ${EDIPC_COMMON_HEADERS})
  endif()
endmacro()

# Most of a file's compile time goes into the standard headers and their templates. A unity build
# pays that once for each target, or BY_FOLDER for each folder. HEADERS are more to precompile.
function(edipc_batch target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "BY_FOLDER" "" "HEADERS")
  if(arg_HEADERS AND (headers IN_LIST EDIPC_BATCHING OR CMAKE_CXX_COMPILER_ID STREQUAL GNU))
    target_precompile_headers(${target} PRIVATE ${EDIPC_COMMON_HEADERS} ${arg_HEADERS})
  elseif(headers IN_LIST EDIPC_BATCHING)
    target_precompile_headers(${target} REUSE_FROM edipc_headers)
  endif()
  if(NOT unity IN_LIST EDIPC_BATCHING)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  # The macros of windows.h must not reach other files.
  list(FILTER sources EXCLUDE REGEX "^/|_win32")
  foreach(source IN LISTS sources)
    set(group all)
    if(arg_BY_FOLDER)
      cmake_path(GET source PARENT_PATH folder)
      string(MAKE_C_IDENTIFIER "in_${folder}" group)
    endif()
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# Makes the library edipc_<folder> of the sources in and below the current folder, EXCEPT those that
# match a pattern. A FAST one has loops over pixels, which are worth the longer compile. A WAITING
# one spends its time on ports or people, so only the downloads optimise it fully.
function(edipc_library)
  cmake_parse_arguments(PARSE_ARGV 0 arg "FAST;WAITING" "EXCEPT" "PUBLIC;PRIVATE")
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  list(FILTER sources EXCLUDE REGEX "_(${EDIPC_FOREIGN_SOURCES})\\.cpp$")
  if(arg_EXCEPT)
    list(FILTER sources EXCLUDE REGEX "^${arg_EXCEPT}")
  endif()
  add_library(edipc_${folder} STATIC ${sources})
  target_include_directories(edipc_${folder} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(edipc_${folder} PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
  if(arg_FAST)
    target_compile_options(edipc_${folder} PRIVATE $<$<CONFIG:Release>:-O3>)
  elseif(arg_WAITING AND NOT EDIPC_BUNDLED)
    target_compile_options(edipc_${folder} PRIVATE $<$<CONFIG:Release>:-O1>)
  endif()
  edipc_batch(edipc_${folder})
endfunction()

# A program that writes a source during the build. A bundled build may be for another system, and
# runs that of an ordinary build.
function(edipc_generator name source library)
  if(EDIPC_BUNDLED)
    add_executable(${name} IMPORTED)
    set_target_properties(${name} PROPERTIES IMPORTED_LOCATION ${EDIPC_HOST_BUILD}/generators/${name})
  else()
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE ${library})
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/generators)
  endif()
endfunction()
