#pragma once

#include <algorithm>
#include <cstring>

#include "learn/network.h"

namespace champsim_ts {

/// A matrix read with any strides, which also gives its transpose for nothing.
struct Strided {
  const float* cells;
  size_t row_stride;
  size_t column_stride;
};

/// The network's inner loops over the compiler's portable vectors. Widths are multiples of `NetworkShape::kBlock`.
/// Vectors go by reference only: how they pass by value depends on the instruction set.
template <typename Floats, typename Integers>
struct Kernels {
  static constexpr size_t kLanes = sizeof(Floats) / sizeof(float);

  static void load(Floats& to, const float* from) { std::memcpy(&to, from, sizeof to); }
  static void store(float* to, const Floats& from) { std::memcpy(to, &from, sizeof from); }

  /// One tile of a product, whose sums stay in registers.
  template <size_t kRows, size_t kVectors>
  static void tile(const Strided& left, const float* right, size_t depth, size_t width, float* product) {
    Floats sums[kRows][kVectors] = {};
    for (size_t k = 0; k < depth; k++) {
#pragma GCC unroll 16
      for (size_t row = 0; row < kRows; row++) {
        const float factor = left.cells[row * left.row_stride + k * left.column_stride];
        // One row uses each weight once, so it waits for memory; and many features are constant, hence zero.
        if (kRows == 1 && factor == 0) continue;
#pragma GCC unroll 16
        for (size_t vector = 0; vector < kVectors; vector++) {
          Floats values;
          load(values, right + k * width + vector * kLanes);
          sums[row][vector] += factor * values;
        }
      }
    }
#pragma GCC unroll 16
    for (size_t row = 0; row < kRows; row++) {
#pragma GCC unroll 16
      for (size_t vector = 0; vector < kVectors; vector++) {
        const Floats sum = sums[row][vector];
        store(product + row * width + vector * kLanes, sum);
      }
    }
  }

  /// Multiplies the rows from `row` on, `kRows` at a time, and returns the first row left over.
  template <size_t kRows, size_t kVectors>
  static size_t bands(const Strided& left, const float* right, size_t row, size_t rows, size_t depth, size_t width,
                      float* product) {
    for (; row + kRows <= rows; row += kRows) {
      const Strided band{left.cells + row * left.row_stride, left.row_stride, left.column_stride};
      float* target = product + row * width;
      size_t column = 0;
      for (; column + kVectors * kLanes <= width; column += kVectors * kLanes) {
        tile<kRows, kVectors>(band, right + column, depth, width, target + column);
      }
      for (; column < width; column += kLanes) tile<kRows, 1>(band, right + column, depth, width, target + column);
    }
    return row;
  }

  /// product (rows by width) = left (rows by depth) times right (depth by width).
  static void multiply(const Strided& left, const float* right, size_t rows, size_t depth, size_t width,
                       float* product) {
    const size_t done = bands<4, 2>(left, right, 0, rows, depth, width, product);
    bands<1, 11>(left, right, done, rows, depth, width, product);
  }

  /// values = tanh(values + biases), by nine terms of Lambert's continued fraction: within 1e-5 everywhere.
  static void activate(const float* biases, size_t width, float* values) {
    const Floats limit = Floats{} + 6.297f;  // Where the fraction reaches 1.
    for (size_t column = 0; column < width; column += kLanes) {
      Floats x, bias;
      load(x, values + column);
      load(bias, biases + column);
      x += bias;
      x = x > limit ? limit : x;
      x = x < -limit ? -limit : x;
      const Floats square = x * x;
      const Floats above = (((square + 990.0f) * square + 135135.0f) * square + 4729725.0f) * square + 34459425.0f;
      const Floats below =
          (((45.0f * square + 13860.0f) * square + 945945.0f) * square + 16216200.0f) * square + 34459425.0f;
      store(values + column, x * above / below);
    }
  }

  static float dot(const float* left, const float* right, size_t width) {
    Floats sums = {};
    for (size_t column = 0; column < width; column += kLanes) {
      Floats a, b;
      load(a, left + column);
      load(b, right + column);
      sums += a * b;
    }
    float sum = 0;
#pragma GCC unroll 16
    for (size_t lane = 0; lane < kLanes; lane++) sum += sums[lane];
    return sum;
  }

  /// Replaces one row of activations by the gradient before the tanh, and adds that to `totals`.
  static void propagate(const float* errors, const float* weights, size_t outputs, size_t width, float* activations,
                        float* totals) {
    for (size_t column = 0; column < width; column += kLanes) {
      Floats sum = {}, values;
      for (size_t output = 0; output < outputs; output++) {
        load(values, weights + output * width + column);
        sum += errors[output] * values;
      }
      load(values, activations + column);
      sum *= 1.0f - values * values;
      store(activations + column, sum);
      load(values, totals + column);
      store(totals + column, values + sum);
    }
  }

  /// Portable vectors have no square root: a guess from the exponent's bits, then Newton's method.
  static void inverse_root(Floats& x) {
    Floats root = (Floats)(0x5f3759df - ((Integers)x >> 1));
#pragma GCC unroll 3
    for (int round = 0; round < 3; round++) root *= 1.5f - 0.5f * x * root * root;
    x = root;
  }

  static void adam_lanes(const AdamStep& step, const float* gradient, float* first_moment, float* second_moment,
                         float* parameters) {
    Floats slope, first, second, values;
    load(slope, gradient);
    load(first, first_moment);
    load(second, second_moment);
    load(values, parameters);
    first = step.first_decay * first + (1 - step.first_decay) * slope;
    second = step.second_decay * second + (1 - step.second_decay) * slope * slope;
    store(first_moment, first);
    store(second_moment, second);
    second += step.epsilon * step.epsilon;
    inverse_root(second);
    store(parameters, step.shrink * values - step.rate * first * second);
  }

  static void adam(AdamStep step, size_t count, const float* gradient, float* first_moment, float* second_moment,
                   float* parameters) {
    size_t at = 0;
    for (; at + kLanes <= count; at += kLanes) {
      adam_lanes(step, gradient + at, first_moment + at, second_moment + at, parameters + at);
    }
    float slope[kLanes] = {}, first[kLanes] = {}, second[kLanes] = {}, values[kLanes] = {};
    std::copy(gradient + at, gradient + count, slope);
    std::copy(first_moment + at, first_moment + count, first);
    std::copy(second_moment + at, second_moment + count, second);
    std::copy(parameters + at, parameters + count, values);
    adam_lanes(step, slope, first, second, values);
    std::copy_n(first, count - at, first_moment + at);
    std::copy_n(second, count - at, second_moment + at);
    std::copy_n(values, count - at, parameters + at);
  }
};

}  // namespace champsim_ts
