#include "arguments/call.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <cstdio>

#include "arguments/names.hpp"

namespace arguments {
namespace {

constexpr double kLongestArray = 4096;
constexpr double kOddReals[] = {0, -1, 1, 1e-3, 1e3, 1e-17, 1e17, 1e-160, 1e160, 1e-300, 1e300, 5e-324, DBL_MAX};

// An argument may depend on those of an earlier stage.
int stage_of(const Parameter& parameter) {
  if (parameter.type < kHandleTypes) return 0;
  if (parameter.type <= kString) return parameter.name == "output_size" ? 2 : 1;
  return parameter.type == kIntegers ? 3 : 4;
}

// Numbers between 0.1 and 1.1 with no pattern.
double scattered(std::size_t i) { return 0.1 + std::fmod(0.6180339887 * static_cast<double>(i * i + 1), 1); }

void spoil(Call::Argument& argument, const Flaw& flaw) {
  const Type type = argument.parameter->type;
  const bool is_null = flaw.text == "NULL";
  if (is_null && !flaw.is_entry) argument.is_null = true;
  if (type == kInteger || type == kFlag) argument.value.integer = std::stoll(flaw.text);
  if (type == kReal) argument.value.real = std::stod(flaw.text);
  argument.text = flaw.text;
  if (!flaw.is_entry) return;
  if (type == kReals) argument.reals.back() = std::stod(flaw.text);
  if (type == kIntegers) argument.integers.back() = std::stoll(flaw.text);
  if (!argument.pointers.empty()) argument.pointers.back() = is_null ? nullptr : argument.text.c_str();
}

void point_at_storage(Call::Argument& argument) {
  if (argument.parameter->type == kString) argument.value.pointer = argument.text.data();
  if (!argument.reals.empty()) argument.value.pointer = argument.reals.data();
  if (!argument.integers.empty()) argument.value.pointer = argument.integers.data();
  if (!argument.pointers.empty()) argument.value.pointer = argument.pointers.data();
  if (argument.is_null) argument.value.pointer = nullptr;
}

std::string shown(double value) {
  char digits[32];
  std::snprintf(digits, sizeof digits, "%.6g", value);
  return digits;
}

std::string shown(const Call::Argument& argument) {
  const Type type = argument.parameter->type;
  if (argument.is_null) return "NULL";
  if (type == kInteger || type == kFlag) return std::to_string(argument.value.integer);
  if (type == kReal) return shown(argument.value.real);
  if (type == kString || type < kHandleTypes || type == kUser) return argument.text.substr(0, 60);
  std::string list;
  for (std::size_t i = 0; i < 12; ++i) {
    if (type == kReals && i < argument.reals.size()) list += " " + shown(argument.reals[i]);
    if (type == kIntegers && i < argument.integers.size()) list += " " + std::to_string(argument.integers[i]);
  }
  return "{" + list + " }";
}

}  // namespace

Call::Call(const Function& called, Objects& objects, Choices& choices, const Flaw& flaw)
    : function(called), manifold(objects.latest_manifold()) {
  for (const Parameter& parameter : function.parameters) arguments.push_back({&parameter});
  for (int stage = 0; stage <= 4; ++stage) {
    for (Argument& argument : arguments) {
      if (stage_of(*argument.parameter) != stage) continue;
      argument.is_null = argument.parameter->is_optional && choices.one_in(3);
      choose(argument, objects, choices);
      if (argument.parameter == flaw.parameter) spoil(argument, flaw);
      point_at_storage(argument);
    }
  }
}

const Call::Argument* Call::find(Type type) const {
  for (const Argument& argument : arguments) {
    if (argument.parameter->type == type) return &argument;
  }
  return nullptr;
}

const Call::Argument* Call::find(const std::string& name) const {
  for (const Argument& argument : arguments) {
    if (argument.parameter->name == name) return &argument;
  }
  return nullptr;
}

std::string Call::text() const {
  std::string list;
  for (const Argument& argument : arguments) {
    list += (list.empty() ? "" : ", ") + argument.parameter->name + "=" + shown(argument);
  }
  return function.name + "(" + list + ")";
}

void Call::choose(Argument& argument, Objects& objects, Choices& choices) {
  const Parameter& parameter = *argument.parameter;
  switch (parameter.type) {
    case kInteger:
    case kFlag:
      argument.value.integer = choose_integer(parameter, choices);
      return;
    case kReal:
      argument.value.real = choices.one_in(4) ? choices.among(kOddReals) : std::stod(choices.among(parameter.values));
      return;
    case kString:
      argument.text = choose_string(parameter, choices);
      return;
    case kIntegers:
      argument.integers.resize(length(parameter));
      for (std::size_t i = 0; int64_t & entry : argument.integers) {
        entry = std::stoll(parameter.values[i++ % parameter.values.size()]);
        if (choices.one_in(8)) entry = static_cast<int64_t>(choices.below(5));
      }
      return;
    case kReals:
      return choose_reals(argument, choices);
    case kFactors:
    case kOperations:
    case kGeometry:
      argument.pointers.resize(length(parameter));
      for (std::size_t i = 0; const void*& entry : argument.pointers) {
        const Operation operation = operation_at(i++);
        if (parameter.type == kOperations) entry = operation.name;
        if (parameter.type == kGeometry) entry = reinterpret_cast<void*>(operation.function);
        if (parameter.type != kFactors || objects.of(kManifold).empty()) continue;
        entry = choices.among(objects.of(kManifold)).handle;
      }
      return;
    case kCallback:
      argument.value.pointer = callback_named(parameter.name);
      return;
    case kUser: {
      Context* context = choose_context(parameter, objects, choices);
      argument.value.pointer = context;
      argument.text = "scale " + shown(context->scale) + " mishap " + std::to_string(int(context->mishap)) +
                      (context->persists ? " from " : " at ") + std::to_string(context->delay);
      return;
    }
    case kRealOutput:
      return argument.reals.assign(length(parameter), 0);
    case kHandleOutput:
      return argument.pointers.assign(1, this);
    case kOtherOutput:
      return argument.integers.assign(1, 0);
    default:
      return choose_handle(argument, objects, choices);
  }
}

void Call::choose_handle(Argument& argument, const Objects& objects, Choices& choices) {
  const std::vector<Object>& live = objects.of(argument.parameter->type);
  if (live.empty()) argument.is_null = true;
  if (argument.is_null) return;
  const std::size_t index = choices.one_in(8) ? choices.below(live.size()) : live.size() - 1;
  argument.value.pointer = live[index].handle;
  argument.text = "#" + std::to_string(index);
  if (live[index].manifold != nullptr) manifold = live[index].manifold;
}

// Sizes are mostly those that fit the manifold, so that calls get past the checks.
int64_t Call::choose_integer(const Parameter& parameter, Choices& choices) const {
  const int64_t listed = std::stoll(choices.among(parameter.values));
  if (choices.one_in(8)) return static_cast<int64_t>(choices.below(8));
  if (parameter.role == "any" && choices.one_in(4)) return choices.one_in(2) ? INT64_MIN : INT64_MAX;
  if (parameter.name == "value" && choices.one_in(8)) return INT64_MAX;
  if (manifold == nullptr) return listed;
  int64_t size = block_size(manifold);
  if (const Argument* op = find(kOperator); op != nullptr && parameter.name == "output_size") {
    rmopt_operator_output_size(static_cast<rmopt_operator*>(op->value.pointer), find("size")->value.integer, &size);
    return size;
  }
  if (parameter.name == "size") return listed == 1 ? 1 : size;
  const bool is_part = find(kHandleOutput) != nullptr && function.made != kManifold && function.made != kProblem;
  if (!is_part || !choices.one_in(2)) return listed;
  int64_t rows = 0;
  int64_t cols = 0;
  int32_t is_complex = 0;
  rmopt_manifold_shape(manifold, &rows, &cols, &is_complex);
  if (function.made == kTerm && parameter.name != "count") return parameter.name == "rows" ? rows : cols;
  return function.name.ends_with("multiply") ? rows : size;
}

std::string Call::choose_string(const Parameter& parameter, Choices& choices) const {
  if (parameter.role.empty() || choices.below(16) == 0) return choices.among(parameter.values);
  const char* algorithm = "auto";
  if (const Argument* solver = find(kSolver)) {
    rmopt_solver_get_algorithm(static_cast<rmopt_solver*>(solver->value.pointer), &algorithm);
  }
  const int32_t type = function.name.ends_with("real")  ? RMOPT_OPTION_REAL
                       : function.name.ends_with("int") ? RMOPT_OPTION_INT
                                                        : RMOPT_OPTION_STRING;
  Names names;
  if (parameter.role == "algorithm") names = algorithm_names();
  if (parameter.role == "option") names = option_names(algorithm, choices.one_in(16) ? RMOPT_OPTION_REAL : type);
  if (parameter.role == "choice") names = choice_names(algorithm, find("option")->text);
  if (parameter.role == "statistic") names = statistic_names(algorithm);
  return choices.among(names.empty() ? parameter.values : names);
}

void Call::choose_reals(Argument& argument, Choices& choices) {
  const Parameter& parameter = *argument.parameter;
  std::vector<double>& reals = argument.reals;
  reals.resize(length(parameter));
  const std::size_t seed = choices.below(4) + (&argument - arguments.data());
  const double offset = choices.one_in(3) ? 0.6 : 0;
  for (std::size_t i = 0; i < reals.size(); ++i) reals[i] = scattered(i + 7 * seed) - offset;
  if (!parameter.values.empty()) std::fill(reals.begin(), reals.end(), std::stod(choices.among(parameter.values)));
  if (parameter.role == "definite") {
    const auto n = static_cast<std::size_t>(std::sqrt(reals.size()));
    for (std::size_t i = 0; i < n * n; ++i) reals[i] = i / n == i % n ? 1 + reals[i] : 0.5 / static_cast<double>(n);
  }
  if (const Argument* d = find("d"); parameter.role == "motion" && d->value.integer > 0 && d->value.integer < 8) {
    const int64_t n = d->value.integer;
    for (int64_t i = 0; i < std::ssize(reals); ++i) {
      if (const int64_t at = i % (n * (n + 1)); at < n * n) reals[i] = at / n == at % n ? 1 : 0;
    }
  }
  if (const int64_t size = block_size(manifold); parameter.role == "point" && size > 0) {
    for (int64_t at = 0; at + size <= std::ssize(reals); at += size) {
      rmopt_manifold_random_point(manifold, static_cast<int64_t>(seed) + at, size, &reals[at]);
    }
  }
  if (!choices.one_in(5)) return;
  const double odd = parameter.role == "bound" && choices.one_in(2) ? INFINITY : choices.among(kOddReals);
  const std::size_t how = choices.below(3);
  if (how == 0) reals[choices.below(reals.size())] = odd;
  if (how == 1) std::fill(reals.begin(), reals.end(), odd);
  for (std::size_t i = 0; how == 2 && i < reals.size(); ++i) reals[i] *= odd;
}

Context* Call::choose_context(const Parameter& parameter, Objects& objects, Choices& choices) const {
  Context& context = objects.contexts.emplace_back();
  for (std::size_t i = 0; i < parameter.extents.size(); ++i) {
    context.sizes[i] = static_cast<int64_t>(std::clamp(extent(parameter.extents[i]), 0.0, kLongestArray));
  }
  context.call_back = objects.call_back;
  if (choices.one_in(6)) context.scale = choices.among(kOddReals);
  if (!choices.one_in(3)) return &context;
  context.mishap = choices.one_in(4) ? Mishap::kCallsBack : static_cast<Mishap>(choices.below(8));
  context.delay = static_cast<int>(choices.below(16));
  context.persists = choices.one_in(2);
  return &context;
}

double Call::extent(const std::string& word) const {
  const Argument* named = find(word.substr(0, word.find('+')));
  if (word == "block") {
    return static_cast<double>(block_size(manifold, named != nullptr ? named->value.integer : -1));
  }
  if (named == nullptr) return std::stod(word);
  if (named->integers.empty()) return static_cast<double>(named->value.integer) + (word.ends_with("+1") ? 1 : 0);
  double product = 1;
  for (const int64_t entry : named->integers) product *= std::max(static_cast<double>(entry), 0.0);
  return product;
}

// Sizes that the library must refuse get one entry, so that the pointer is not NULL.
std::size_t Call::length(const Parameter& parameter) {
  double product = 1;
  for (const std::string& word : parameter.extents) product *= std::max(extent(word), 0.0);
  if (product > kLongestArray && product <= INT32_MAX) is_too_large = true;
  return product >= 1 && product <= kLongestArray ? static_cast<std::size_t>(product) : 1;
}

}  // namespace arguments
