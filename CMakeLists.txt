cmake_minimum_required(VERSION 3.25)
project(edipc VERSION 0.2.0 LANGUAGES C CXX
  DESCRIPTION "Compiler, flasher and simulator for ELECTRONIC ASSEMBLY eDIP displays")

option(EDIPC_TESTS "Build the tests and benchmarks" OFF)
option(EDIPC_WERROR "Treat compiler warnings as errors" OFF)
option(EDIPC_FUZZ "Build the libFuzzer targets (needs clang)" OFF)
set(EDIPC_BATCHING unity CACHE STRING
  "Any of: unity, quickest from scratch; headers (precompiled), quickest after a small edit")
set(EDIPC_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")
set(EDIPC_BUNDLED "" CACHE PATH "The libraries' sources, for a program that carries them: see scripts/release")
set(EDIPC_HOST_BUILD "" CACHE PATH "With EDIPC_BUNDLED: an ordinary build, whose generators are run")

include(GNUInstallDirs)
set(EDIPC_INSTALL_MODULEDIR lib/edipc)
include(cmake/Toolchain.cmake)
include(cmake/BuiltInFonts.cmake)

find_package(Threads REQUIRED)
if(EDIPC_BUNDLED)
  add_subdirectory(cmake/bundled)
else()
  include(cmake/SystemLibraries.cmake)
endif()

edipc_precompile_headers()
foreach(folder support frontend assets backends adopt host compiler flasher simulator project preview editors/lsp cli)
  add_subdirectory(${folder})
endforeach()

if(EDIPC_BUNDLED)
  include(cmake/Download.cmake)
else()
  include(cmake/Packaging.cmake)
endif()
if(EDIPC_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
