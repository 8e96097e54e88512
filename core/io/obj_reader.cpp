#include "core/io/obj_reader.h"

#include "core/base/text.h"
#include "core/io/text_input.h"
#include "core/shape/loop_repair.h"

namespace selvage {
namespace {

using Words = std::span<const std::string_view>;

/// OBJ counts from 1, or backwards from the latest item with negative numbers.
int resolveIndex(std::string_view word, int size, std::string_view what) {
    const int index = parseInteger(word.substr(0, word.find('/')));
    if (index == 0 || std::abs(index) > size) {
        fail("{} {} does not exist; {} are defined so far", what, index, size);
    }
    return index > 0 ? index - 1 : size + index;
}

std::vector<double> numbersIn(Words words, int fewest) {
    if (count(words) < fewest) {
        fail("expected at least {} numbers, but found {}", fewest, words.size());
    }
    std::vector<double> numbers(words.size());
    std::ranges::transform(words, numbers.begin(), parseNumber);
    return numbers;
}

/// A curve or surface between its first statement and `end`.
struct FreeForm {
    std::string keyword;
    int line = 0;
    std::vector<double> range;
    std::vector<int> indices;
    std::array<std::vector<double>, 2> parameters;
    std::vector<Loop> loops;
    bool hasOuterLoop = false;
    std::string problem;
};

class ObjParser {
public:
    ObjParser(std::string_view text, std::string name) : lines_(text), name_(std::move(name)) {}

    Import parse() {
        lines_.withLineNumber([&] {
            while (!lines_.atEnd()) {
                std::string statement(lines_.take());
                while (statement.ends_with('\\')) {
                    statement.back() = ' ';
                    statement += lines_.take("the rest of a continued line");
                }
                const std::vector<std::string_view> words = splitAt(statement, " \t");
                dispatch(lowercase(words[0]), Words(words).subspan(1),
                         trimmed(std::string_view(statement).substr(words[0].size())));
            }
            if (!open_.keyword.empty()) {
                fail("the file is cut short: the '{}' of line {} has no 'end'", open_.keyword,
                     open_.line);
            }
        });
        if (!triangles_.empty()) {
            import_.document.add({.name = name_,
                                  .definition = std::make_shared<const ReferenceMesh>(ReferenceMesh{
                                      std::move(vertices_.points), std::move(triangles_)})});
        }
        return std::move(import_);
    }

private:
    void dispatch(const std::string& keyword, Words words, std::string_view rest) {
        if (keyword == "v") {
            const std::vector<double> numbers = numbersIn(words, 3);
            vertices_.points.emplace_back(numbers.data());
            vertices_.weights.push_back(numbers.size() == 4 ? numbers[3] : 1); // More are a colour.
            if (vertices_.points.back().cwiseAbs().maxCoeff() > maxCoordinate) {
                fail("a coordinate is beyond the limit of {:g}", maxCoordinate);
            }
        } else if (keyword == "vp") {
            const std::vector<double> numbers = numbersIn(words, 1);
            domainPoints_.points.emplace_back(numbers[0], numbers.size() > 1 ? numbers[1] : 0);
            domainPoints_.weights.push_back(numbers.size() > 2 ? numbers[2] : 1);
        } else if (keyword == "f") {
            addPolygon(words);
        } else if (keyword == "g" || keyword == "o") {
            group_ = onOneLine(rest);
        } else if (keyword == "cstype" && !words.empty()) {
            rational_ = lowercase(words[0]) == "rat";
            type_ = lowercase(words.back());
        } else if (keyword == "deg" && !words.empty()) {
            degrees_ = {parseInteger(words.front()), parseInteger(words.back())};
        } else if (keyword == "curv" || keyword == "curv2" || keyword == "surf") {
            begin(keyword, words);
        } else if (keyword == "parm" || keyword == "trim" || keyword == "hole" ||
                   keyword == "end") {
            if (open_.keyword.empty()) {
                fail("'{}' stands outside any curve or surface", keyword);
            }
            continueFreeForm(keyword, words);
        }
    }

    void addPolygon(Words words) {
        if (words.size() < 3) {
            fail("a polygon needs at least 3 vertices");
        }
        const auto corner = [&](int i) {
            return resolveIndex(words[i], count(vertices_.points), "vertex");
        };
        for (int i = 2; i < count(words); ++i) {
            triangles_.push_back({corner(0), corner(i - 1), corner(i)});
        }
    }

    void begin(const std::string& keyword, Words words) {
        if (!open_.keyword.empty()) {
            fail("the '{}' of line {} has no 'end'", open_.keyword, open_.line);
        }
        const bool inDomain = keyword == "curv2";
        const int bounds = (inDomain ? 0 : 2) + (keyword == "surf" ? 2 : 0);
        open_ = {.keyword = keyword,
                 .line = lines_.number(),
                 .range = numbersIn(words.first(std::min(bounds, count(words))), bounds)};
        for (const std::string_view word : words.subspan(bounds)) {
            open_.indices.push_back(resolveIndex(
                word, inDomain ? count(domainPoints_.points) : count(vertices_.points), "vertex"));
        }
    }

    void continueFreeForm(const std::string& keyword, Words words) {
        if (keyword == "parm") {
            if (words.empty()) {
                fail("'parm' needs a direction and parameters");
            }
            open_.parameters[lowercase(words[0]) == "v" ? V : U] = numbersIn(words.subspan(1), 2);
        } else if (keyword == "end") {
            finish();
        } else {
            addLoop(words);
            open_.hasOuterLoop = open_.hasOuterLoop || keyword == "trim";
        }
    }

    void addLoop(Words words) {
        if (words.empty() || words.size() % 3 != 0) {
            fail("a loop is a list of 'from to curve', but has {} values", words.size());
        }
        Loop& loop = open_.loops.emplace_back();
        for (int i = 0; i < count(words); i += 3) {
            const auto& curve =
                domainCurves_[resolveIndex(words[i + 2], count(domainCurves_), "curv2")];
            if (!curve) {
                open_.problem = "one of its trim curves could not be read";
                continue;
            }
            const Interval range{curve->domain().clamp(parseNumber(words[i])),
                                 curve->domain().clamp(parseNumber(words[i + 1]))};
            if (range.length() != 0) {
                loop.push_back({curve, range, import_.document.edgeIds().take(), false});
            }
        }
    }

    Basis basis(Direction direction) const {
        const std::vector<double>& parameters = open_.parameters[direction];
        if (parameters.empty()) {
            fail("it has no 'parm {}'", direction == U ? 'u' : 'v');
        }
        const int degree = degrees_[direction];
        if (type_ == "bspline") {
            return {degree, parameters};
        }
        if (type_ != "bezier") {
            fail("its type is '{}', and only bezier and bspline are read", excerpt(type_));
        }
        std::vector<double> knots{parameters.front()};
        for (const double t : parameters) {
            knots.insert(knots.end(), Basis::bezier(degree).degree(), t);
        }
        knots.push_back(parameters.back());
        return {degree, std::move(knots)};
    }

    template <int Dim>
    ControlPoints<Dim> control(const ControlPoints<Dim>& all) const {
        ControlPoints<Dim> chosen;
        for (const int index : open_.indices) {
            chosen.points.push_back(all.points[index]);
            if (rational_) {
                chosen.weights.push_back(all.weights[index]);
            }
        }
        return chosen;
    }

    Loop rectangle(const Box2& domain) {
        const Box2 box = Box2(Vec2(open_.range[0], open_.range[2]))
                             .extend(Vec2(open_.range[1], open_.range[3]))
                             .intersection(domain);
        if (!(box.sizes().minCoeff() > 0)) {
            fail("its range lies outside its parameters");
        }
        return rectangleLoop(box, import_.document.edgeIds());
    }

    FacePtr face() {
        if (!open_.problem.empty()) {
            fail("{}", open_.problem);
        }
        const Basis u = basis(U);
        const Basis v = basis(V);
        control(vertices_).validate(static_cast<std::size_t>(u.size()) * v.size());
        const std::vector<int> byRows = open_.indices; // OBJ runs through u first.
        for (int k = 0; k < count(byRows); ++k) {
            open_.indices[k % u.size() * v.size() + k / u.size()] = byRows[k];
        }
        Face face{std::make_shared<NurbsSurface>(u, v, control(vertices_)), open_.loops};
        if (!open_.hasOuterLoop) {
            face.loops.insert(face.loops.begin(), rectangle(face.surface->domain()));
        }
        repairLoops(face, import_.document.edgeIds());
        return std::make_shared<const Face>(std::move(face));
    }

    void add(std::string_view kind, Definition definition) {
        const std::string stem = group_.empty() ? std::string(kind) : group_ + ".";
        import_.document.add({.name = fmt::format("{}{}", stem, ++counts_[stem]),
                              .group = group_.empty() ? name_ : group_,
                              .definition = std::move(definition)});
    }

    void finish() {
        try {
            if (open_.keyword == "curv2") {
                domainCurves_.emplace_back();
                domainCurves_.back() =
                    std::make_shared<NurbsCurve2>(basis(U), control(domainPoints_));
            } else if (open_.keyword == "curv") {
                add("curve", std::make_shared<const NurbsCurve3>(
                                 NurbsCurve3(basis(U), control(vertices_))
                                     .part({open_.range[0], open_.range[1]})));
            } else {
                add("face", face());
            }
        } catch (const Error& error) {
            import_.problems.push_back(
                fmt::format("the '{}' of line {}: {}", open_.keyword, open_.line, error.what()));
        }
        open_ = {};
    }

    Lines lines_;
    std::string name_;
    std::string group_;
    std::string type_;
    bool rational_ = false;
    std::array<int, 2> degrees_{};
    ControlPoints<3> vertices_;
    ControlPoints<2> domainPoints_;
    std::vector<std::shared_ptr<const Curve2>> domainCurves_; ///< Null where one failed.
    std::vector<std::array<int, 3>> triangles_;
    FreeForm open_;
    std::map<std::string, int> counts_;
    Import import_;
};

} // namespace

Import parseObj(std::string_view text, const std::string& name) {
    return ObjParser(text, name).parse();
}

} // namespace selvage
