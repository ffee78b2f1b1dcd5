edipc_library(PUBLIC edipc_frontend edipc_backends edipc_standins)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS sources/theme.kmi)
file(READ sources/theme.kmi THEME)
configure_file(sources/theme.cpp.in theme.cpp @ONLY)
target_sources(edipc_compiler PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/theme.cpp)
