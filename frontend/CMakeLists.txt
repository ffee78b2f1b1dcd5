edipc_library(PUBLIC edipc_support PRIVATE library::pegtl library::expat library::minizip)
