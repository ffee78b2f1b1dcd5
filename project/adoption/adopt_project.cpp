#include "project/adoption/adopt_project.h"

#include <fmt/core.h>

#include "adopt/unwrap.h"
#include "backends/images/file_text.h"
#include "backends/images/layout_file.h"
#include "project/adoption/adopted_folder.h"
#include "project/adoption/layout_search.h"
#include "project/adoption/summary.h"
#include "project/adoption/vendor_file_choice.h"
#include "project/layout_choice.h"
#include "project/layout_remarks.h"
#include "support/checksum.h"
#include "support/error.h"
#include "support/os/disk.h"
#include "support/text.h"
#include "support/version.h"

namespace edipc {
namespace {

constexpr std::string_view kReportName = "edipc-adopt-report.txt";
constexpr std::size_t kMostDifferencesShown = 20;

/// Thrown once the diagnostics say why adopting has failed.
struct NotAdopted {};

class Adopter {
 public:
  Adopter(const AdoptRequest& request, std::vector<std::string>& steps, AdoptResult& result)
      : request_(request),
        flags_(request.build),
        choice_(request.source, flags_),
        folder_(choice_.path(), flags_.unwritten),
        steps_(steps),
        result_(result) {
    flags_.compile.cache = &cache_;
  }

  void adopt() {
    read_source();
    read_vendor_file();
    if (is_own_build_in_adopted_layout()) {
      result_.summary = fmt::format(
          "edipc builds {} byte for byte already, so it may be edipc's own, and nothing was "
          "recorded. If the vendor's compiler built it, give --vendor-built.\n",
          printable(file_.string()));
      return;
    }
    find_layout();
    keep_assets();
    weigh_evidence();
    record_adoption();
    prove();
    write_files();
  }

 private:
  [[nodiscard]] const Device& device() const { return *survey_.program.device; }

  [[noreturn]] void fail(const std::vector<Diagnostic>& errors) {
    result_.diagnostics.insert(result_.diagnostics.end(), errors.begin(), errors.end());
    throw NotAdopted();
  }

  [[nodiscard]] CompileOptions survey_options() const {
    CompileOptions options = flags_.compile;
    options.source = request_.source;
    const Device* earlier = choice_.adopted_device();
    if (earlier == nullptr) return options;
    options.include_folders.push_back(folder_.include_folder());
    if (options.encoding.empty())
      options.encoding = choice_.layout_for(*earlier).adoption->encoding;
    return options;
  }

  void read_source() {
    survey_ = survey_source(survey_options());
    if (survey_.program.device == nullptr) fail(survey_.compilation.diagnostics);
    steps_.push_back(fmt::format("{} has {} objects for the {}", request_.source.string(),
                                 survey_.program.objects.size(), device().name));
    if (!device().layout) {
      throw InputError(
          fmt::format("the {} has no flash, so there is nothing to adopt", device().name));
    }
    const Device* earlier = choice_.adopted_device();
    if (earlier != nullptr && earlier != &device()) {
      throw InputError(fmt::format("{} was adopted for the {}, and this source is for the {}",
                                   choice_.path().string(), earlier->name, device().name),
                       "name another layout file with --layout");
    }
    earlier_ = os::exists(choice_.path()) ? choice_.layout_for(device()) : device().layout.value();
  }

  void read_vendor_file() {
    file_ = request_.file ? *request_.file
                          : vendor_file_for(request_.source, survey_.compilation, earlier_);
    sample_ = {file_.filename().string(), read_file(file_), survey_.program};
    hash_ = sha256(sample_.file);
    steps_.push_back(fmt::format("{} has {} bytes, and the SHA-256 {}", file_.string(),
                                 with_thousands(sample_.file.size()), hash_));
    naming_file(file_.string(), [&] {
      require_vendor_file(sample_.file, device(), earlier_);
      require_same_title(sample_.file, survey_.program);
      const adopt::Unwrapped unwrapped = adopt::unwrap(sample_.file);
      image_bytes_ = unwrapped.image.size();
      steps_.push_back("it starts with " + literal_pattern(unwrapped.blocks.front().before));
      steps_.push_back("it ends with " + literal_pattern(unwrapped.epilogue));
    });
  }

  [[nodiscard]] bool was_adopted_before() const {
    return earlier_.adoption &&
           std::ranges::count(earlier_.adoption->files, hash_, &AdoptedFile::sha256) > 0;
  }

  [[nodiscard]] bool is_vouched_by_its_log() const {
    // After an adoption a build replaces the vendor's file without a copy, and the log stays.
    const LogAge age =
        earlier_.adoption && !was_adopted_before() ? LogAge::kNewerThanFile : LogAge::kAny;
    return is_vouched_by_log({file_, request_.source, image_bytes_}, age);
  }

  [[nodiscard]] bool is_own_build_in_adopted_layout() const {
    if (!earlier_.adoption || was_adopted_before() || request_.learns_all) return false;
    if (request_.word == UsersWord::kVendorBuilt || is_vouched_by_its_log()) return false;
    Project project;
    const bool builds = build_project(request_.source, without_includes(), project);
    return builds && project.upload && project.upload->bytes == sample_.file;
  }

  [[nodiscard]] BuildOptions without_includes() const {
    BuildOptions flags = flags_;
    flags.compile.include_folders.clear();
    return flags;
  }

  /// What one attempt has found, where it has not found a layout.
  struct Miss {
    std::string cause{};
    std::vector<adopt::Difference> differences{};
    std::map<ObjectId, Bytes> assets{};
  };

  std::optional<Miss> try_built_in() {
    BuiltInFit fit = try_built_in_layout(sample_);
    if (!fit.layout) {
      steps_.push_back("edipc's own layout does not give it: " + fit.failure);
      return Miss{fit.failure, std::move(fit.differences), std::move(fit.assets)};
    }
    steps_.emplace_back("edipc's own layout gives it");
    layout_ = std::move(*fit.layout);
    findings_ = std::move(fit.findings);
    return std::nullopt;
  }

  std::optional<Miss> try_learner() {
    std::vector<adopt::Sample> samples;
    for (const AdoptedFile& file : earlier_files())
      samples.push_back(folder_.load_sample(device(), file));
    samples.push_back(sample_);
    adopt::Lesson lesson = adopt::learn_layout(samples);
    steps_.insert(steps_.end(), lesson.steps.begin(), lesson.steps.end());
    if (!lesson.layout) {
      if (samples.size() > 1)
        lesson.failure += ", together with the files that were adopted before";
      return Miss{lesson.failure, std::move(lesson.differences), std::move(lesson.sighted_fonts)};
    }
    layout_ = std::move(*lesson.layout);
    adoption_ = std::move(lesson.adoption);
    for (const adopt::Sample& sample : samples) {
      adoption_.commands.merge(commands_in(sample.program));
      adoption_.largest_image =
          std::max(adoption_.largest_image, adopt::unwrap(sample.file).image.size());
    }
    return std::nullopt;
  }

  std::optional<Miss> try_layouts() {
    const bool may_be_built_in = earlier_.origin == LayoutOrigin::kBuiltIn && !request_.learns_all;
    if (!may_be_built_in) return try_learner();
    std::optional<Miss> by_built_in = try_built_in();
    if (!by_built_in) return std::nullopt;
    std::optional<Miss> by_learner = try_learner();
    if (!by_learner) return std::nullopt;
    return by_built_in->differences.empty() ? by_learner : by_built_in;
  }

  void find_layout() {
    std::optional<Miss> miss = try_layouts();
    if (miss && !miss->assets.empty()) {
      // The source may measure its texts and pictures, and so need the vendor's.
      SourceSurvey second = survey_source_with(survey_options(), survey_, miss->assets);
      if (second.program.device != nullptr && has_other_macros(second.program)) {
        steps_.emplace_back("compiled the source again, with the vendor's fonts and pictures");
        survey_ = std::move(second);
        sample_.program = survey_.program;
        miss = try_layouts();
      }
    }
    if (!miss) return;
    std::vector<Diagnostic> errors;
    for (const adopt::Difference& difference : miss->differences) {
      if (errors.size() == kMostDifferencesShown) break;
      errors.push_back(explain_difference(difference, survey_, sample_.name));
    }
    if (!errors.empty()) fail(errors);
    throw InputError(
        fmt::format("{}: its layout cannot be learnt: {}", file_.string(), miss->cause),
        "check that this source built this file; if it did, send the report to "
        "edipc's maintainers");
  }

  [[nodiscard]] bool has_other_macros(const Program& program) const {
    return !std::ranges::equal(program.objects, sample_.program.objects, {}, &Object::bytes,
                               &Object::bytes);
  }

  [[nodiscard]] std::vector<AdoptedFile> earlier_files() const {
    if (!earlier_.adoption) return {};
    std::vector<AdoptedFile> files = earlier_.adoption->files;
    std::erase_if(files, [&](const AdoptedFile& file) { return file.sha256 == hash_; });
    return files;
  }

  void keep_assets() {
    layout_.adoption = std::make_shared<Adoption>(adoption_);
    const Upload vendor = read_upload(sample_.file, device(), layout_);
    keeping_ = decide_what_to_keep(survey_, vendor, sample_.name);
    if (!keeping_.errors.empty()) fail(keeping_.errors);
    result_.diagnostics = keeping_.warnings;
    steps_.push_back(fmt::format("{} assets would be kept", keeping_.assets.size()));
  }

  [[nodiscard]] bool could_be_own_build() const {
    if (layout_.origin != LayoutOrigin::kLearnt) return true;
    const bool has_own_layout = device().layout.value().is_real();
    return has_own_layout && try_built_in_layout(sample_).layout.has_value();
  }

  void weigh_evidence() {
    const Witness as_vendors = witness_of_file(Witness::Kind::kVendorFile, file_, sample_.file);
    const auto is_this_file = [&](const Witness& witness) {
      return witness.is_evidence() && witness.detail.ends_with(hash_);
    };
    if (std::ranges::any_of(earlier_.measured_on, is_this_file)) evidence_ = "it did before";
    if (keeping_.shows_another_maker) evidence_ = "it has assets that edipc would make otherwise";
    if (is_vouched_by_its_log()) evidence_ = "the vendor's log lies beside it";
    if (request_.word == UsersWord::kVendorBuilt) evidence_ = "you say so";
    if (evidence_.empty() && !could_be_own_build()) evidence_ = "edipc's own layout is another";
    Witness witness = as_vendors;
    if (evidence_.empty()) witness.kind = Witness::Kind::kOwnBuild;

    if (layout_.origin == LayoutOrigin::kLearnt) {
      std::ranges::copy_if(
          earlier_.measured_on, std::back_inserter(layout_.measured_on),
          [&](const Witness& other) { return other.is_evidence() && !is_this_file(other); });
      layout_.measured_on.push_back(witness);
      return;
    }
    const UpdatedLayout updated = update_layout(choice_.path(), device(), findings_, witness);
    const bool adds_nothing = !updated.worth_writing && !witness.is_evidence();
    layout_ = adds_nothing ? earlier_ : updated.layout;
  }

  void record_adoption() {
    adoption_.device = device().name;
    adoption_.encoding = survey_options().encoding;
    adoption_.files = earlier_files();
    adoption_.files.push_back({sample_.name, request_.source.filename().string(), hash_});
    if (earlier_.adoption) {
      // Earlier versions of an asset still serve a source that is changed back.
      const auto is_still_needed = [&](const KeptAsset& old) {
        const auto replaces = [&](const KeptAsset& now) {
          return now.id == old.id && now.recipe == old.recipe && now.content == old.content;
        };
        return old.file_sha256 != hash_ && std::ranges::none_of(keeping_.assets, replaces);
      };
      std::ranges::copy_if(earlier_.adoption->kept, std::back_inserter(adoption_.kept),
                           is_still_needed);
    }
    adoption_.kept.insert(adoption_.kept.end(), keeping_.assets.begin(), keeping_.assets.end());
    layout_.adoption = std::make_shared<Adoption>(adoption_);
    flags_.unwritten[choice_.path()] = to_bytes(format_layout(layout_));
    flags_.unwritten[folder_.copy_for(hash_)] = sample_.file;
  }

  void prove() {
    if (!build_project(request_.source, flags_, built_)) fail(built_.compilation.diagnostics);
    if (!built_.upload || built_.upload->bytes != sample_.file) {
      throw InputError(fmt::format("a build with what was learnt does not give {}", file_.string()),
                       "send the report to edipc's maintainers");
    }
  }

  void write_files() {
    const Upload& upload = built_.upload.value();
    std::map<ObjectId, const Object*> as_built;
    for (const Object& object : built_.program.objects) as_built[object.id] = &object;
    for (Object& object : sample_.program.objects) {
      const Object& built = *as_built.at(object.id);
      object.address = built.address;
      if (!built.pinned) object.bytes = built.bytes;
    }
    std::map<Path, Bytes> contents = flags_.unwritten;
    folder_.add_sample(sample_, upload, contents);

    Adopted adopted{request_.source, file_, choice_.path(), &upload, &built_.program, &keeping_};
    adopted.evidence = evidence_;
    adopted.copy = folder_.copy_for(hash_);
    for (const auto& [name, original] : outside_includes(survey_)) {
      const Path copy = folder_.include_folder() / name;
      if (os::is_same_file(copy, original)) continue;
      contents[copy] = read_file(original);
      adopted.includes.push_back(name.string());
    }
    OutputFiles files;
    for (auto& [path, content] : contents) files.add(path, std::move(content), Writing::kAsUpdate);
    files.commit();
    result_.summary = summarise_adoption(adopted);
  }

  const AdoptRequest& request_;
  AssetCache cache_;
  BuildOptions flags_;
  /// As the layout file was before.
  LayoutChoice choice_;
  AdoptedFolder folder_;
  std::vector<std::string>& steps_;
  AdoptResult& result_;

  SourceSurvey survey_;
  Layout earlier_;
  Path file_;
  adopt::Sample sample_;
  std::string hash_;
  std::size_t image_bytes_ = 0;
  Layout layout_;
  Findings findings_;
  Adoption adoption_;
  Keeping keeping_;
  std::string evidence_;
  Project built_;
};

void write_report(const AdoptRequest& request, const std::vector<std::string>& steps,
                  AdoptResult& result) {
  std::string text = fmt::format("edipc {} could not adopt {}.\n\nHow far it came\n", version(),
                                 request.source.string());
  for (const std::string& step : steps) text += fmt::format("  - {}\n", printable(step));
  text += "\nWhy it stopped\n";
  for (const Diagnostic& diagnostic : result.diagnostics) text += format_diagnostic(diagnostic);
  const Path path = request.report.value_or(request.source.parent_path() / kReportName);
  try {
    write_file(path, as_bytes(text));
    result.diagnostics.push_back(
        {Severity::kNote,
         fmt::format("nothing was changed; {} shows how far edipc came", path.string())});
  } catch (const InputError& error) {
    result.diagnostics.push_back(diagnostic_of(error));
  }
}

}  // namespace

AdoptResult adopt_project(const AdoptRequest& request) {
  AdoptResult result;
  std::vector<std::string> steps;
  try {
    Adopter(request, steps, result).adopt();
    result.adopted = true;
    return result;
  } catch (const InputError& error) {
    result.diagnostics.push_back(diagnostic_of(error));
  } catch (const NotAdopted&) {
    // The diagnostics say why.
  }
  if (os::is_file(request.source)) write_report(request, steps, result);
  return result;
}

}  // namespace edipc
