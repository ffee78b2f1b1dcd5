# Optimising the tests' own code would take far longer than it saves.
add_compile_options(-O0)

file(GLOB fuzz_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} fuzz/*targets.cpp)
add_library(edipc_fuzz_targets STATIC ${fuzz_files})
edipc_batch(edipc_fuzz_targets)
target_link_libraries(edipc_fuzz_targets PUBLIC edipc_cli edipc_code_page_tables library::deflate)
add_library(edipc_fuzz_entry OBJECT fuzz/libfuzzer_main.cpp)
target_link_libraries(edipc_fuzz_entry PUBLIC edipc_fuzz_targets)
if(EDIPC_FUZZ)
  add_executable(edipc_fuzz)
  target_link_libraries(edipc_fuzz PRIVATE edipc_fuzz_entry)
  target_link_options(edipc_fuzz PRIVATE -fsanitize=fuzzer)
  return()
endif()

find_package(benchmark REQUIRED)

add_library(edipc_test_process STATIC helpers/process.cpp)
target_link_libraries(edipc_test_process PUBLIC edipc_support)
target_compile_definitions(edipc_test_process PRIVATE
  EDIPC_PROGRAM="$<TARGET_FILE:edipc>" EDIPC_SOURCE_ROOT="${PROJECT_SOURCE_DIR}")
add_dependencies(edipc_test_process edipc)

add_executable(edipc_build_benchmark benchmarks/build_benchmark.cpp)
target_compile_options(edipc_build_benchmark PRIVATE -O2)
target_link_libraries(edipc_build_benchmark PRIVATE edipc_test_process benchmark::benchmark library::png)

find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

file(GLOB_RECURSE test_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
add_executable(edipc_tests ${test_files} helpers/testing.cpp cli/program.cpp simulator/fixture.cpp)
target_link_libraries(edipc_tests PRIVATE
  edipc_cli edipc_fuzz_targets edipc_test_process
  GTest::gmock_main library::jpeg library::json rapidcheck)
# A folder's own helpers, programs and tests.
file(GLOB folder_setups CONFIGURE_DEPENDS */setup.cmake)
foreach(setup IN LISTS folder_setups)
  include(${setup})
endforeach()
edipc_batch(edipc_tests BY_FOLDER HEADERS <gmock/gmock.h> <nlohmann/json.hpp>)
gtest_discover_tests(edipc_tests DISCOVERY_TIMEOUT 60
  PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1")

file(GLOB node_tests CONFIGURE_DEPENDS js/*.test.js)
foreach(file IN LISTS node_tests)
  cmake_path(GET file STEM name)
  add_test(NAME Node.${name} COMMAND node --test ${file})
  set_tests_properties(Node.${name} PROPERTIES ENVIRONMENT EDIPC=$<TARGET_FILE:edipc>)
endforeach()
if(NOT EDIPC_SANITIZE)
  foreach(way deb git)
    add_test(NAME Installed.${way} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/packaging/installed.sh ${way} ${PROJECT_BINARY_DIR})
    set_tests_properties(Installed.${way} PROPERTIES TIMEOUT 1800)
  endforeach()
endif()
