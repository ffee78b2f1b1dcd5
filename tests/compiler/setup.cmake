target_sources(edipc_tests PRIVATE compiler/texts/text_helpers.cpp)
# The table of line breaks is held against the library that it comes from.
target_link_libraries(edipc_tests PRIVATE library::unibreak)
