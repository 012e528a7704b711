// A smooth function of one to three CVs, from its values on a regular grid.
#ifndef OPTBIAS_TABLE_H
#define OPTBIAS_TABLE_H

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <stdexcept>
#include <type_traits>
#include <utility>
#include <vector>

namespace optbias {

const int MOST_CVS = 3;
const std::size_t MOST_NODES = 8000000;

// One axis in PLUMED's convention: a bounded axis has nodes on both ends, and a periodic one has
// none on its upper end.
struct Axis {
  double min;
  double max;
  int nodes;
  bool periodic;

  int cells() const { return periodic ? nodes : nodes - 1; }
  double spacing() const { return (max - min) / cells(); }

  // The image of x in [min, max) on a periodic axis, and x itself otherwise.
  double wrap(double x) const {
    if (!periodic || (x >= min && x < max)) return x;
    const double image = x - (max - min) * std::floor((x - min) / (max - min));
    return image >= min && image < max ? image : min;
  }
};

// The number of nodes of a grid; throws if the axes make none.
inline std::size_t countNodes(const std::vector<Axis>& axes) {
  if (axes.empty() || axes.size() > MOST_CVS) throw std::runtime_error("a grid has 1 to 3 axes");
  std::size_t size = 1;
  for (const Axis& axis : axes) {
    if (axis.nodes < 2 || !(axis.max > axis.min) || !std::isfinite(axis.max - axis.min)) {
      throw std::runtime_error("each axis needs 2 nodes or more, and a max above its min");
    }
    size *= static_cast<std::size_t>(axis.nodes);
    if (size > MOST_NODES) throw std::runtime_error("a grid has at most 8 million nodes");
  }
  return size;
}

// A tensor-product cubic Hermite interpolant. It keeps the mixed derivatives, so unlike PLUMED's
// spline it does not change when a constant is added. Beyond a bounded end its slope fades within
// a cell: the energy stays bounded and the force continuous.
class Table {
 public:
  // The cubic spline through the values (first axis fastest), flat at bounded ends.
  Table(std::vector<Axis> grid, const std::vector<double>& values) : Table(std::move(grid)) {
    store(0, values, 1);
    for (int part = 1; part < parts_; part++) splineSlopes(part);
  }

  // The interpolant of the values and their gradients, one array for each axis.
  Table(std::vector<Axis> grid, const std::vector<double>& values,
        const std::vector<std::vector<double>>& gradients)
      : Table(std::move(grid)) {
    store(0, values, 1);
    for (int part = 1; part < parts_; part++) {
      const int d = lowestAxis(part);
      if (part == 1 << d) {
        store(part, gradients.at(d), axes_[d].spacing());
      } else {
        differences(part);
      }
    }
  }

  const std::vector<Axis>& axes() const { return axes_; }

  // The value at a point; the gradient is stored in the second argument.
  double evaluate(const double* point, double* gradient) const {
    switch (axes_.size()) {
      case 1: return evaluateIn<1>(point, gradient);
      case 2: return evaluateIn<2>(point, gradient);
      default: return evaluateIn<3>(point, gradient);
    }
  }

 private:
  // The Hermite weights on one axis, by corner and by value or slope, and their derivatives.
  struct Weights {
    std::size_t offset[2];
    double value[4];
    double slope[4];
  };

  std::vector<Axis> axes_;
  std::size_t size_;
  int parts_;
  std::size_t strides_[MOST_CVS];
  double perUnit_[MOST_CVS];
  // For each node 2^n parts. Bit d of a part's index stands for a derivative along d, per cell.
  std::vector<double> data_;

  explicit Table(std::vector<Axis> grid)
      : axes_(std::move(grid)), size_(countNodes(axes_)), parts_(1 << axes_.size()), strides_(),
        perUnit_(), data_(size_ * parts_) {
    for (std::size_t d = 0; d < axes_.size(); d++) {
      strides_[d] = d == 0 ? parts_ : strides_[d - 1] * axes_[d - 1].nodes;
      perUnit_[d] = 1 / axes_[d].spacing();
    }
  }

  static int lowestAxis(int part) { return part & 1 ? 0 : part & 2 ? 1 : 2; }

  void store(int part, const std::vector<double>& field, double scale) {
    if (field.size() != size_) throw std::runtime_error("a field does not fit its grid");
    for (std::size_t node = 0; node < size_; node++) {
      if (!std::isfinite(field[node])) throw std::runtime_error("a grid holds nan or inf");
      data_[node * parts_ + part] = scale * field[node];
    }
  }

  // Calls the function with the first entry of each line of nodes along an axis.
  template <class Function>
  void forEachLine(int d, Function function) {
    for (std::size_t at = 0; at < data_.size(); at += parts_) {
      if (at / strides_[d] % axes_[d].nodes == 0) function(&data_[at]);
    }
  }

  // A cubic spline's slope at node i is -3 sum_k z^k (f[i + k] - f[i - k]), with z = sqrt(3) - 2.
  void splineSlopes(int part) {
    const int reach = 28;  // z to this power is below the rounding error.
    const int d = lowestAxis(part);
    const int n = axes_[d].nodes;
    const int period = axes_[d].periodic ? n : 2 * n - 2;
    const double pole = std::sqrt(3.0) - 2;
    std::vector<double> line(n + 2 * reach);
    forEachLine(d, [&](double* first) {
      for (int i = 0; i < n + 2 * reach; i++) {
        const int image = ((i - reach) % period + period) % period;
        line[i] = first[(image < n ? image : period - image) * strides_[d] + (part & (part - 1))];
      }
      for (int i = 0; i < n; i++) {
        double sum = 0;
        for (int k = reach; k > 0; k--) sum = pole * (sum + line[reach + i + k] - line[reach + i - k]);
        first[i * strides_[d] + part] = -3 * sum;
      }
    });
  }

  void differences(int part) {
    const int d = lowestAxis(part);
    const int n = axes_[d].nodes;
    const bool wraps = axes_[d].periodic;
    const int source = part & (part - 1);
    forEachLine(d, [&](double* first) {
      for (int i = 0; i < n; i++) {
        const int below = wraps ? (i + n - 1) % n : std::max(i - 1, 0);
        const int above = wraps ? (i + 1) % n : std::min(i + 1, n - 1);
        first[i * strides_[d] + part] =
            (first[above * strides_[d] + source] - first[below * strides_[d] + source]) /
            (wraps ? 2 : above - below);
      }
    });
  }

  void weigh(int d, double x, Weights& weights) const {
    const Axis& axis = axes_[d];
    const int cells = axis.cells();
    const double position = (axis.wrap(x) - axis.min) * perUnit_[d];
    // Written so that nan, too, gives a cell on the grid.
    const int cell = position >= cells ? cells - 1 : position > 0 ? static_cast<int>(position) : 0;
    weights.offset[0] = cell * strides_[d];
    weights.offset[1] = (cell + 1 == axis.nodes ? 0 : cell + 1) * strides_[d];
    const double t = position - cell;
    const double s = 1 - t;
    const double scale = perUnit_[d];
    if (t < 0 || t > 1) {
      const int end = t < 0 ? 0 : 2;
      const double fade = std::tanh(t < 0 ? t : -s);
      std::fill(weights.value, weights.value + 4, 0.0);
      std::fill(weights.slope, weights.slope + 4, 0.0);
      weights.value[end] = 1;
      weights.value[end + 1] = fade;
      weights.slope[end + 1] = (1 - fade * fade) * scale;
      return;
    }
    weights.value[0] = s * s * (1 + 2 * t);
    weights.value[1] = t * s * s;
    weights.value[2] = t * t * (1 + 2 * s);
    weights.value[3] = -t * t * s;
    weights.slope[0] = -6 * t * s * scale;
    weights.slope[1] = s * (1 - 3 * t) * scale;
    weights.slope[2] = 6 * t * s * scale;
    weights.slope[3] = t * (1 - 3 * s) * scale;
  }

  // Sums over the first N axes. The result holds the value, then its N derivatives.
  template <int N>
  static void contract(const double* at, const Weights* weights, double* result,
                       std::integral_constant<int, N>) {
    const Weights& own = weights[N - 1];
    double sums[N + 1] = {};
    for (int k = 0; k < 4; k++) {
      double inner[N];
      contract(at + own.offset[k / 2] + ((k % 2) << (N - 1)), weights, inner,
               std::integral_constant<int, N - 1>());
      for (int i = 0; i < N; i++) sums[i] += own.value[k] * inner[i];
      sums[N] += own.slope[k] * inner[0];
    }
    for (int i = 0; i <= N; i++) result[i] = sums[i];
  }

  static void contract(const double* at, const Weights*, double* result,
                       std::integral_constant<int, 0>) {
    result[0] = *at;
  }

  template <int N>
  double evaluateIn(const double* point, double* gradient) const {
    Weights weights[N];
    for (int d = 0; d < N; d++) weigh(d, point[d], weights[d]);
    double result[N + 1];
    contract(data_.data(), weights, result, std::integral_constant<int, N>());
    for (int d = 0; d < N; d++) gradient[d] = result[d + 1];
    return result[0];
  }
};

}  // namespace optbias

#endif
