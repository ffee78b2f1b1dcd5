// The parts that one pass over a source is made of.
#pragma once

#include "compiler/definitions/definitions.h"
#include "compiler/fields/fields.h"
#include "compiler/sources/branches.h"
#include "compiler/sources/sources.h"
#include "compiler/templates.h"
#include "compiler/values/evaluator.h"

namespace edipc {

/// Only the code that runs whole statements gets this. It hands out the parts.
struct Build {
  Build(const CompileOptions& compile_options, AssetCache& cache)
      : options(compile_options),
        report(options.warnings),
        index{options.index},
        sources(options, report, index),
        definitions(in_force.exports, cache, report),
        numbering(definitions, options.base.get(), report),
        values(sources, definitions, numbering, report, index) {}

  const CompileOptions& options;
  Reporter report;
  Index index;
  Sources sources;
  Branches branches;
  OptionsInForce in_force;
  Definitions definitions;
  Numbering numbering;
  Evaluator values;
  Templates templates;
  FieldList fields;
  /// If set, it carries out each statement but those of If, Template and For.
  std::function<void(const Statement&)> carry_out;
};

}  // namespace edipc
