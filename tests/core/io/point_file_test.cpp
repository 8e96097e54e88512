#include "core/io/import.h"
#include "core/io/point_file.h"
#include "tests/support/matchers.h"
#include "tests/support/shared_files.h"

namespace selvage::test {
namespace {

TEST(PointFile, EachDialectGivesTheSamePoints) {
    const std::vector<Vec3> expected{{1.5, -2, 1234.25}, {0.125, 4, 5}, {7, 8, -9.75}};
    for (const char* text : {
             "1.5 -2 1234.25\n0.125 4 5\n7 8 -9.75",
             "x,y,z\n1.5, -2, 1234.25,\n\n,,\n0.125,4,5,\n7,8,-9.75,\n",
             "Scan 12 of 2024\nsep=;\n\"X\";\"Y\";\"Z\"\n1,5;-2;1234,25\n0,125;4;5\n7;8;-9,75",
             "1,5\t\u22122\t1.234,25\n0,125\t4\t5\n7\t8\t-9,75",
             "1,5 -2 1234,25\n0,125 4 5\n7 8 -9,75",
             "\"1,5\",\"-2\",\"1234,25\"\n\"0,125\",4,5\n7,8,\"-9,75\"",
             "1.5,-2,\"1,234.25\"\n0.125,4,5\n7,8,-9.75",
             "3\n# comment\n+1.5E0 -2 1.23425D3 0 0 1\n.125 4 5 0 0 1\n7 8 -9.75 0 0 1 # last",
             "name,z,x,y\nP1,1234.25,1.5,-2\nP2,5,0.125,4\nP3,-9.75,7,8",
             "1;1.5;-2;1234.25\n2;0.125;4;5\n3;7;8;-9.75",
             "x (cm),y (cm),z [mm]\n0.15,-0.2,1234.25\n0.0125,0.4,5\n0.7,0.8,-9.75",
         }) {
        EXPECT_EQ(parsePoints(text), expected) << text;
    }
}

TEST(PointFile, AnAirfoilReadsTheSameInBothForms) {
    const std::vector<Vec3> selig =
        parsePoints("NACA 2412\n1.0 0.001\n0.5 0.07\n0.0 0.0\n0.4 -0.04\n0.7 -.02\n1.0 -0.001\n");
    EXPECT_EQ(selig.size(), 6);
    EXPECT_EQ(parsePoints("2412 airfoil\n3. 4.\n\n0.0 0.0\n0.5 0.07\n1.0 0.001\n\n0.0 0.0\n0.4 "
                          "-0.04\n0.7 -.02\n1.0 -0.001\n"),
              selig);
}

TEST(PointFile, AFaultIsNamedWithItsLine) {
    for (const auto& [text, line, cause] : std::vector<std::array<std::string, 3>>{
             {"1 2 3\n4 NaN 6", "line 2", "NaN"},
             {"x,y,z\n1.0,abc,3\n4,5,6\n7,8,9", "line 2", "abc"},
             {"x,y,z\nn/a,1.25,0\n4,5,6\n7,8,9", "line 2", "n/a"},
             {"x;y\n#N/A;1\n4;5\n7;8", "line 2", "N/A"},
             {"1 2 3\n\n4 5\n6 7 8", "line 3", "expected 3"},
             {"1;2;3\n4;;6\n1;1;1", "line 2", "not a number"},
             {"1,5,2,5\n3,5,4,5", "line 1", "decimal commas"},
             {"1,5;2,5\n3.5;4,5", "line 2", "decimal mark"},
             {"foil\n3 3\n0 0\n.5 .1\n1 0\n0 0\n", "line 2", "announces"},
             {"only words\nand more", "line 2", "expected"}}) {
        EXPECT_THAT([own = text] { parsePoints(own); }, failsWith(line, cause)) << text;
    }
}

TEST(PointFile, RealFilesAreReadOrRefused) {
    REQUIRE_SHARED_FILES();
    for (const auto& [name, points] : {std::pair("airfoil_e387_selig.dat", 61),
                                       {"airfoil_s1223_selig.dat", 81},
                                       {"airfoil_clarky_lednicer.dat", 121},
                                       {"blade_section_points.dat", 390},
                                       {"curve3d_points.csv", 51},
                                       {"hull_wave_profile.csv", 22},
                                       {"surface_points_small.xyz", 273}}) {
        EXPECT_EQ(
            importFile(shared("files/") / name).document.at(1).object.mesh()->positions.size(),
            points)
            << name;
    }
    EXPECT_THAT([] { importFile(shared("files/airfoil_naca2412_irregular.dat")); },
                failsWith("line 2", "......"));
}

} // namespace
} // namespace selvage::test
