edipc_library(EXCEPT "(standins/|fonts/line_break_generator)" FAST PUBLIC edipc_support
  PRIVATE library::png library::deflate library::jpeg library::gif library::lcms library::json
    library::freetype library::fontconfig library::harfbuzz library::fribidi library::utf8proc)
if(EDIPC_BUNDLED)
  edipc_build_fonts_in(edipc_assets)
endif()

edipc_generator(line_break_generator fonts/line_break_generator.cpp "library::fmt;library::unibreak")
if(NOT EDIPC_BUNDLED)
  target_include_directories(line_break_generator PRIVATE ${PROJECT_SOURCE_DIR})
endif()
add_custom_command(OUTPUT line_break_table.cpp COMMAND line_break_generator line_break_table.cpp
  DEPENDS line_break_generator COMMENT "Deriving the rules for breaking lines")
add_library(edipc_line_break_table STATIC ${CMAKE_CURRENT_BINARY_DIR}/line_break_table.cpp)
target_include_directories(edipc_line_break_table PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(edipc_assets PRIVATE edipc_line_break_table)

add_subdirectory(standins)
