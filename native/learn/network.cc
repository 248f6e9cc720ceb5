#include "learn/network.h"

#include "learn/kernels.h"

namespace champsim_ts {
namespace {

using Narrow = Kernels<float __attribute__((vector_size(16))), int __attribute__((vector_size(16)))>;

// The addon is built for any x86-64, so the kernels have a second copy for processors with AVX2.
#if defined(__x86_64__)
using Wide = Kernels<float __attribute__((vector_size(32))), int __attribute__((vector_size(32)))>;

template <typename Work>
__attribute__((target("avx2,fma"), flatten)) void run_wide(const Work& work) {
  work(Wide{});
}
#endif

template <typename Work>
void run(const Work& work) {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return run_wide(work);
#endif
  work(Narrow{});
}

}  // namespace

void forward(const NetworkShape& shape, const float* parameters, const float* inputs, size_t rows, float* activations,
             float* outputs) {
  run([&](auto kernels) {
    kernels.multiply({inputs, shape.inputs, 1}, parameters, rows, shape.inputs, shape.hidden, activations);
    for (size_t row = 0; row < rows; row++) {
      float* hidden = activations + row * shape.hidden;
      kernels.activate(parameters + shape.hidden_biases(), shape.hidden, hidden);
      for (size_t output = 0; output < shape.outputs; output++) {
        const float* weights = parameters + shape.output_weights() + output * shape.hidden;
        outputs[row * shape.outputs + output] =
            kernels.dot(hidden, weights, shape.hidden) + parameters[shape.output_biases() + output];
      }
    }
  });
}

void backward(const NetworkShape& shape, const float* parameters, const float* inputs, size_t rows, float* activations,
              const float* output_gradient, float* gradient) {
  run([&](auto kernels) {
    kernels.multiply({output_gradient, 1, shape.outputs}, activations, shape.outputs, rows, shape.hidden,
                     gradient + shape.output_weights());
    float* hidden_biases = gradient + shape.hidden_biases();
    float* output_biases = gradient + shape.output_biases();
    std::fill_n(hidden_biases, shape.hidden, 0.0f);
    std::fill_n(output_biases, shape.outputs, 0.0f);
    for (size_t row = 0; row < rows; row++) {
      const float* errors = output_gradient + row * shape.outputs;
      for (size_t output = 0; output < shape.outputs; output++) output_biases[output] += errors[output];
      kernels.propagate(errors, parameters + shape.output_weights(), shape.outputs, shape.hidden,
                        activations + row * shape.hidden, hidden_biases);
    }
    kernels.multiply({inputs, 1, shape.inputs}, activations, shape.inputs, rows, shape.hidden, gradient);
  });
}

void adam(const AdamStep& step, size_t count, const float* gradient, float* first_moment, float* second_moment,
          float* parameters) {
  run([&](auto kernels) { kernels.adam(step, count, gradient, first_moment, second_moment, parameters); });
}

}  // namespace champsim_ts
