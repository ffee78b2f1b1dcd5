#include "frontend/xml_events.h"

#include <expat.h>
#include <fmt/core.h>

#include <exception>
#include <memory>

#include "support/error.h"

namespace edipc {
namespace {

constexpr int kDeepestElement = 64;

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

struct XmlWalk {
  const XmlEvents& events;
  XML_Parser parser;
  int depth = 0;
  std::exception_ptr failure{};
};

/// No exception may pass through Expat, which is C.
template <typename Work>
void guarded(void* data, const Work& work) {
  XmlWalk& walk = *static_cast<XmlWalk*>(data);
  if (walk.failure) return;
  try {
    work(walk);
  } catch (...) {
    walk.failure = std::current_exception();
    XML_StopParser(walk.parser, XML_FALSE);
  }
}

void XMLCALL on_start(void* data, const char* name, const char** attributes) {
  guarded(data, [&](XmlWalk& walk) {
    if (++walk.depth > kDeepestElement) throw InputError("its XML nests too deeply");
    if (walk.events.start) walk.events.start({without_prefix(name), attributes});
  });
}

void XMLCALL on_end(void* data, const char* name) {
  guarded(data, [&](XmlWalk& walk) {
    --walk.depth;
    if (walk.events.end) walk.events.end(without_prefix(name));
  });
}

void XMLCALL on_text(void* data, const char* text, int length) {
  guarded(data, [&](XmlWalk& walk) {
    if (walk.events.text) walk.events.text({text, static_cast<std::size_t>(length)});
  });
}

void XMLCALL on_document_type(void* data, const char* /*name*/, const char* /*system*/,
                              const char* /*identifier*/, int /*has_subset*/) {
  guarded(data, [](XmlWalk& /*walk*/) {
    throw InputError("its XML has a document type, which no spreadsheet writes");
  });
}

}  // namespace

std::string_view XmlElement::operator[](std::string_view attribute) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (without_prefix(pair[0]) == attribute) return pair[1];
  }
  return {};
}

void read_xml(std::string_view document, const XmlEvents& events) {
  const std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser(
      XML_ParserCreate(nullptr), XML_ParserFree);
  if (!parser) throw std::bad_alloc();
  XmlWalk walk{events, parser.get()};
  XML_SetUserData(parser.get(), &walk);
  XML_SetElementHandler(parser.get(), on_start, on_end);
  XML_SetCharacterDataHandler(parser.get(), on_text);
  XML_SetStartDoctypeDeclHandler(parser.get(), on_document_type);
  const XML_Status status =
      XML_Parse(parser.get(), document.data(), static_cast<int>(document.size()), XML_TRUE);
  if (walk.failure) std::rethrow_exception(walk.failure);
  if (status == XML_STATUS_OK) return;
  throw InputError(
      fmt::format("its XML is damaged: {}", XML_ErrorString(XML_GetErrorCode(parser.get()))),
      "open it in the spreadsheet and save it again");
}

}  // namespace edipc
