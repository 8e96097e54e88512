#include "core/spline/bezier_triangle.h"

#include "core/spline/row_spline.h"

namespace selvage {

BezierTriangle::BezierTriangle(std::vector<Vec3> points)
    : points_(std::move(points)), degree_(static_cast<int>(std::sqrt(2 * count(points_))) - 1) {
    if (degree_ < 1 || degree_ > maxDegree || index(0, degree_) + 1 != count(points_)) {
        fail("a triangle of degree 1 to {} has 3, 6, 10, 15, ... points, not {}", maxDegree,
             points_.size());
    }
}

template <class PointAt>
BezierTriangle BezierTriangle::generated(int degree, const PointAt& pointAt) {
    std::vector<Vec3> points;
    for (int j = 0; j <= Basis::bezier(degree).degree(); ++j) {
        for (int i = 0; i + j <= degree; ++i) {
            points.emplace_back(pointAt(degree - i - j, i, j));
        }
    }
    return BezierTriangle(std::move(points));
}

BezierTriangle BezierTriangle::flat(const std::array<Vec3, 3>& corners, int degree) {
    return generated(degree, [&](int h, int i, int j) -> Vec3 {
        return (h * corners[0] + i * corners[1] + j * corners[2]) / degree;
    });
}

std::vector<std::array<int, 2>> BezierTriangle::links() const {
    std::vector<std::array<int, 2>> pairs;
    for (int j = 0; j < degree_; ++j) {
        for (int i = 0; i + j < degree_; ++i) {
            pairs.insert(pairs.end(), {{index(i, j), index(i + 1, j)},
                                       {index(i, j), index(i, j + 1)},
                                       {index(i + 1, j), index(i, j + 1)}});
        }
    }
    return pairs;
}

Vec3 BezierTriangle::blossom(std::span<const Vec3> arguments) const {
    std::vector<Vec3> net = points_;
    for (int left = degree_ - 1; left >= 0; --left) {
        const Vec3& at = arguments[left];
        for (int j = 0; j <= left; ++j) {
            for (int i = 0; i + j <= left; ++i) {
                net[index(i, j)] = at[0] * net[index(i, j)] + at[1] * net[index(i + 1, j)] +
                                   at[2] * net[index(i, j + 1)];
            }
        }
    }
    return net[0];
}

Vec3 BezierTriangle::at(const Vec3& barycentric) const {
    return blossom(std::vector(degree_, barycentric));
}

BezierTriangle BezierTriangle::raised() const {
    return generated(degree_ + 1, [&](int h, int i, int j) -> Vec3 {
        const auto term = [&](int times, int atI, int atJ) -> Vec3 {
            return times == 0 ? Vec3::Zero() : Vec3(times * points_[index(atI, atJ)]);
        };
        return (term(h, i, j) + term(i, i - 1, j) + term(j, i, j - 1)) / (degree_ + 1);
    });
}

BezierTriangle BezierTriangle::part(const std::array<Vec3, 3>& corners) const {
    return generated(degree_, [&](int h, int i, int j) {
        std::vector arguments(h, corners[0]);
        arguments.insert(arguments.end(), i, corners[1]);
        arguments.insert(arguments.end(), j, corners[2]);
        return blossom(arguments);
    });
}

BezierTriangle BezierTriangle::turned(int side) const {
    return generated(degree_, [&](int h, int i, int j) {
        const std::array given{h, i, j};
        return points_[index(given[(4 - side) % 3], given[(5 - side) % 3])];
    });
}

BezierTriangle BezierTriangle::joined(int side, BezierTriangle other, int otherSide, bool opposed,
                                      bool smooth) const {
    other = other.turned(otherSide);
    while (other.degree_ < degree_) {
        other = other.raised();
    }
    BezierTriangle own = turned(side);
    while (own.degree_ < other.degree_) {
        own = own.raised();
    }
    const int n = own.degree_;
    const auto theirs = [&](int i, int j) {
        return other.points_[other.index(opposed ? n - j - i : i, j)];
    };
    for (int i = 0; i <= n; ++i) {
        own.points_[i] = theirs(i, 0);
        if (smooth && i < n) { // The two domains form a parallelogram.
            own.points_[own.index(i, 1)] = theirs(i, 0) + theirs(i + 1, 0) - theirs(i, 1);
        }
    }
    return own.turned((3 - side) % 3);
}

NurbsSurface BezierTriangle::surface() const {
    const Basis basis = Basis::bezier(degree_);
    RowSpline alongV{basis, Eigen::MatrixXd(degree_ + 1, 4 * (degree_ + 1))};
    for (int j = 0; j <= degree_; ++j) {
        // The coefficient of the j-th Bernstein polynomial in v is a curve in u.

        const int rowDegree = isTrimmed() ? degree_ : std::max(1, degree_ - j);
        RowSpline row{Basis::bezier(rowDegree), Eigen::MatrixXd(rowDegree + 1, 4)};
        for (int i = 0; i <= rowDegree; ++i) {
            row.rows.row(i) =
                (isTrimmed() ? overSquare(i, j) : points_[index(std::min(i, degree_ - j), j)])
                    .homogeneous();
        }
        alongV.rows.row(j) = flattened(row.over(basis));
    }
    return asSurface(alongV, V, basis);
}

Vec3 BezierTriangle::overSquare(int i, int j) const {
    // The blossom's mean over all ways to pair i ones among the u with j ones among the v.
    const auto choose = [](int n, int k) {
        return std::tgamma(n + 1) / std::tgamma(k + 1) / std::tgamma(n - k + 1);
    };
    Vec3 sum = Vec3::Zero();
    double total = 0;
    for (int both = std::max(0, i + j - degree_); both <= std::min(i, j); ++both) {
        std::vector arguments(both, Vec3(-1, 1, 1));
        arguments.insert(arguments.end(), i - both, Vec3::UnitY());
        arguments.insert(arguments.end(), j - both, Vec3::UnitZ());
        arguments.resize(degree_, Vec3::UnitX());
        const double ways = std::round(choose(i, both) * choose(degree_ - i, j - both));
        sum += ways * blossom(arguments);
        total += ways;
    }
    return sum / total;
}

} // namespace selvage
