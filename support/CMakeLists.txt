pkg_check_modules(UTF8PROC REQUIRED IMPORTED_TARGET libutf8proc)
pkg_check_modules(MD REQUIRED IMPORTED_TARGET libmd)
edipc_library(PUBLIC fmt::fmt Threads::Threads PRIVATE PkgConfig::UTF8PROC PkgConfig::MD)
