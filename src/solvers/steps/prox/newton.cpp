#include "linalg/vector.hpp"
#include "solvers/steps/prox/block_prox.hpp"
#include "solvers/steps/prox/normal_newton.hpp"

namespace rmopt {
namespace {

// The step z − x to the prox point z of its input.
class ProxPointResponse final : public ProxResponse {
 public:
  ProxPointResponse(const Term& term, const BlockProx::Task& task) : term_(term), task_(task) {}

  void respond(ConstSpan input, Span step) override {
    input_ = input;
    term_.prox(input, task_.step, task_.prox_point);
    subtract(task_.prox_point, task_.x.values, step);
  }

  void differentiate(ConstSpan u, Span out) const override { term_.prox_derivative(input_, task_.step, u, out); }

  // For l1 the diagonal is all of the derivative.
  void write_slopes(Span out) const override {
    Scratch scratch;
    const Span ones = scratch.vector(out.size());
    fill(ones, 1);
    differentiate(ones, out);
  }

 private:
  const Term& term_;
  const BlockProx::Task& task_;
  ConstSpan input_;
};

// For a normal n, the prox point is z = prox(x − t g + n). The solution is the n that makes z − x a tangent.
class SemismoothNewton final : public BlockProx {
 public:
  SemismoothNewton(const Manifold& manifold, const TermPtr& term)
      : BlockProx(manifold, term),
        newton_(manifold, term->is_l1() ? NormalNewton::Slopes::kAll : NormalNewton::Slopes::kNothing) {}

  void reset() override { newton_.reset(); }

  Index scratch_size() const override { return BlockProx::scratch_size() + newton_.scratch_size(); }

  Outcome solve(const Task& task) override {
    const NormalSpace& normals = newton_.normals();
    Scratch scratch;
    const Span argument = scratch.vector(manifold_.size());
    const Span normal = scratch.vector(normals.size());
    normals.coordinates(task.x, task.multiplier, normal);
    scale(task.step, normal, normal);
    combine(1, task.x.values, -task.step, task.gradient, argument);
    normals.add(task.x, argument, normal, argument);
    ProxPointResponse response(*term_, task);
    response.respond(argument, task.direction);

    const double pull = distance(argument, task.prox_point);
    const double rounding = 2 * kEpsilon * (norm(task.x.values) + pull);
    const auto allowed = [&] { return task.allowed_error(norm(task.direction), pull); };
    const Index iterations =
        newton_.solve({task.x, response, argument, task.direction, normal, pull, rounding, allowed});

    combine(1 / task.step, argument, -1 / task.step, task.prox_point, task.multiplier);
    scale(-1, normal, normal);
    normals.add(task.x, task.direction, normal, task.direction);
    return {norm(normal), iterations};
  }

 private:
  NormalNewton newton_;
};

}  // namespace

std::unique_ptr<BlockProx> newton_prox(const Manifold& manifold, const TermPtr& term) {
  return std::make_unique<SemismoothNewton>(manifold, term);
}

}  // namespace rmopt
