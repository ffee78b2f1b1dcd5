edipc_find_font_folder(EDIPC_FIXED_FONTS 8x13B.pcf.gz xfonts-base)
edipc_find_font_folder(EDIPC_LIBERATION_FONTS LiberationSans-Bold.ttf fonts-liberation2)
edipc_find_font_folder(EDIPC_DEJAVU_FONTS DejaVuSans.ttf fonts-dejavu-core)

edipc_generator(font_generator font_generator.cpp edipc_assets)
add_custom_command(OUTPUT embedded_fonts.cpp
  COMMAND font_generator embedded_fonts.cpp
    ${EDIPC_FIXED_FONTS} ${EDIPC_LIBERATION_FONTS} ${EDIPC_DEJAVU_FONTS}
  DEPENDS font_generator
  COMMENT "Deriving the stand-in fonts")

add_library(edipc_standins STATIC
  borders.cpp fonts.cpp kit_borders.cpp outline.cpp patterns.cpp pictures.cpp ${CMAKE_CURRENT_BINARY_DIR}/embedded_fonts.cpp)
target_link_libraries(edipc_standins PUBLIC edipc_assets)
edipc_batch(edipc_standins)
