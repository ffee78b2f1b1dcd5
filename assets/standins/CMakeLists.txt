function(find_font_folder variable file package)
  find_path(${variable} ${file} NO_DEFAULT_PATH
    PATHS /usr/share/fonts /usr/local/share/fonts
    PATH_SUFFIXES X11/misc truetype/liberation2 truetype/liberation truetype/dejavu)
  if(NOT ${variable})
    message(FATAL_ERROR "${file} is missing: install ${package}, or set ${variable}")
  endif()
endfunction()
find_font_folder(EDIPC_FIXED_FONTS 8x13B.pcf.gz xfonts-base)
find_font_folder(EDIPC_LIBERATION_FONTS LiberationSans-Bold.ttf fonts-liberation2)
find_font_folder(EDIPC_DEJAVU_FONTS DejaVuSans.ttf fonts-dejavu-core)

add_executable(font_generator font_generator.cpp)
target_link_libraries(font_generator PRIVATE edipc_assets)
add_custom_command(OUTPUT embedded_fonts.cpp
  COMMAND font_generator embedded_fonts.cpp
    ${EDIPC_FIXED_FONTS} ${EDIPC_LIBERATION_FONTS} ${EDIPC_DEJAVU_FONTS}
  DEPENDS font_generator
  COMMENT "Deriving the stand-in fonts")

add_library(edipc_standins STATIC
  borders.cpp fonts.cpp kit_borders.cpp outline.cpp patterns.cpp pictures.cpp ${CMAKE_CURRENT_BINARY_DIR}/embedded_fonts.cpp)
target_link_libraries(edipc_standins PUBLIC edipc_assets)
edipc_batch(edipc_standins)
