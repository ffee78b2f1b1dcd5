edipc_library(EXCEPT main.cpp WAITING
  PUBLIC edipc_project edipc_preview edipc_lsp edipc_flasher
  PRIVATE library::cli11 edipc_commit)

add_executable(edipc main.cpp)
target_link_libraries(edipc PRIVATE edipc_cli)
set_target_properties(edipc PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(NOT EDIPC_BUNDLED)
  add_dependencies(edipc edipc_web)
endif()
if(WIN32)
  enable_language(RC)
  configure_file(windows/edipc.rc.in edipc.rc @ONLY)
  target_sources(edipc PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/edipc.rc)
endif()
