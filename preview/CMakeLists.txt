pkg_check_modules(HTTPLIB REQUIRED IMPORTED_TARGET cpp-httplib)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS web/page.html web/page.css web/page.js)
file(READ web/page.css PAGE_STYLE)
file(READ web/page.js PAGE_SCRIPT)
file(READ web/page.html PAGE)
string(CONFIGURE "${PAGE}" PAGE @ONLY)
configure_file(web/web_page.cpp.in web_page.cpp @ONLY)

edipc_library(EXCEPT web/module/ PUBLIC edipc_project edipc_simulator)
target_sources(edipc_preview PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/web_page.cpp)
file(RELATIVE_PATH module_folder /${CMAKE_INSTALL_BINDIR} /${EDIPC_INSTALL_MODULEDIR})
target_compile_definitions(edipc_preview PRIVATE
  EDIPC_WEB_MODULE="$<TARGET_FILE_NAME:edipc_web>" EDIPC_MODULE_FOLDER="${module_folder}")

add_library(edipc_web MODULE web/module/web_server.cpp)
target_include_directories(edipc_web PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(edipc_web PRIVATE PkgConfig::HTTPLIB Threads::Threads)
set_target_properties(edipc_web PROPERTIES
  PREFIX "" OUTPUT_NAME edipc-web LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
