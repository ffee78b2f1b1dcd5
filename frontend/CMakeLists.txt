find_package(pegtl 3.2 REQUIRED)
edipc_library(PUBLIC edipc_support PRIVATE taocpp::pegtl)
