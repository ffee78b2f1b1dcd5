// The parts of a layout file that `edipc adopt` writes. See docs/formats.md.
#pragma once

#include "backends/devices/device.h"
#include "backends/images/adoption.h"
#include "backends/images/json_input.h"

namespace edipc {

/// All but its witnesses and its adoption.
LayoutJson learnt_layout_json(const Layout& layout);
/// Refuses a layout that would make the linker or the reader leave the head.
Layout read_learnt_layout(const JsonInput& input, const Device& device);

LayoutJson picture_form_json(const PictureForm& form);
PictureForm read_picture_form(const JsonInput& input);

/// `layout` has an adoption. Each rival is given by the parts in which it differs.
LayoutJson adoption_json(const Layout& layout);
/// `learnt` is null for a built-in layout.
Adoption read_adoption(const JsonInput& input, const JsonInput* learnt, const Device& device);

}  // namespace edipc
