// Usage: SEED WIDTH HEIGHT.  Solves heat flow through a plate of uneven
// conductivity, by sparse Cholesky factors and by two iterative methods.
#include <Eigen/IterativeLinearSolvers>
#include <Eigen/SparseCholesky>
#include <vector>

#include "../common/driver.h"

using Matrix = Eigen::SparseMatrix<double>;

static Matrix conduction(int width, int height) {
  std::vector<Eigen::Triplet<double>> entries;
  auto join = [&](int a, int b) {
    double conductance = 0.2 + random_below(1000) / 250.0;
    entries.insert(entries.end(), {{a, a, conductance},
                                   {b, b, conductance},
                                   {a, b, -conductance},
                                   {b, a, -conductance}});
  };
  const int cells = width * height;
  for (int cell = 0; cell < cells; cell++) {
    entries.emplace_back(cell, cell, 0.01);
    if ((cell + 1) % width)
      join(cell, cell + 1);
    if (cell + width < cells)
      join(cell, cell + width);
  }
  Matrix matrix(cells, cells);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

template <class Solver>
static void solve(const Matrix &matrix, const Eigen::VectorXd &heat) {
  Solver solver(matrix);
  Eigen::VectorXd temperature = solver.solve(heat);
  require(solver.info() == Eigen::Success, "no solution");
  printf("%.9g %.9g\n", temperature.norm(), temperature[heat.size() / 3]);
}

int main(int argc, char **argv) {
  require(argc == 4, "usage: SEED WIDTH HEIGHT");
  seed_random(argv[1]);
  Matrix matrix = conduction(atoi(argv[2]), atoi(argv[3]));
  Eigen::VectorXd heat(matrix.rows());
  for (double &source : heat)
    source = random_below(100) / 100.0;
  solve<Eigen::SimplicialLDLT<Matrix>>(matrix, heat);
  solve<Eigen::ConjugateGradient<Matrix>>(matrix, heat);
  solve<Eigen::BiCGSTAB<Matrix, Eigen::IncompleteLUT<double>>>(matrix, heat);
}
