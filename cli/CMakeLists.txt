find_package(CLI11 REQUIRED)
edipc_library(EXCEPT main.cpp
  PUBLIC edipc_project edipc_preview edipc_lsp edipc_flasher
  PRIVATE CLI11::CLI11)

add_executable(edipc main.cpp)
target_link_libraries(edipc PRIVATE edipc_cli)
set_target_properties(edipc PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_dependencies(edipc edipc_web)
