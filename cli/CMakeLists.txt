find_package(CLI11 REQUIRED)
pkg_check_modules(HTTPLIB REQUIRED IMPORTED_TARGET cpp-httplib)

set(page_parts web/page.html web/page.css web/page.js)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page_parts})
file(READ web/page.css PAGE_STYLE)
file(READ web/page.js PAGE_SCRIPT)
file(READ web/page.html PAGE)
string(CONFIGURE "${PAGE}" PAGE @ONLY)
configure_file(web/web_page.cpp.in web_page.cpp @ONLY)

edipc_library(
  PUBLIC edipc_compiler edipc_flasher edipc_simulator
  PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})
file(GLOB more_sources CONFIGURE_DEPENDS lsp/*.cpp web/*.cpp)
target_sources(edipc_cli PRIVATE ${more_sources} ${CMAKE_CURRENT_BINARY_DIR}/web_page.cpp)

add_library(edipc_web MODULE web/module/web_server.cpp)
target_include_directories(edipc_web PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(edipc_web PRIVATE PkgConfig::HTTPLIB Threads::Threads)
set_target_properties(edipc_web PROPERTIES
  PREFIX "" OUTPUT_NAME edipc-web LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

file(RELATIVE_PATH module_folder /${CMAKE_INSTALL_BINDIR} /${EDIPC_INSTALL_MODULEDIR})
set_property(SOURCE console.cpp PROPERTY COMPILE_DEFINITIONS EDIPC_VERSION="${PROJECT_VERSION}")
set_property(SOURCE web/web_loader.cpp PROPERTY COMPILE_DEFINITIONS
  EDIPC_WEB_MODULE="$<TARGET_FILE_NAME:edipc_web>" EDIPC_MODULE_FOLDER="${module_folder}")

add_executable(edipc main/main.cpp)
target_link_libraries(edipc PRIVATE edipc_cli)
set_target_properties(edipc PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_dependencies(edipc edipc_web)
