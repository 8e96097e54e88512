#include "core/base/text.h"
#include "core/io/mesh_writers.h"
#include "core/io/vertex_welder.h"

#include <fmt/format.h>
#include <zip.h>

#include <ostream>

// lib3mf stamps each file with the time and with random ids, so the package is put together here.

namespace selvage {
namespace {

constexpr std::string_view xmlHeader = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

constexpr std::string_view contentTypes =
    R"(<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>
)";

constexpr std::string_view relationships =
    R"(<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="model" Target="/3D/3dmodel.model"
 Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>
)";

std::string xmlEscaped(std::string_view text) {
    static const std::map<char, std::string_view> entities{
        {'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}, {'"', "&quot;"}};
    std::string escaped;
    for (const char c : onOneLine(text)) {
        escaped += entities.contains(c) ? entities.at(c) : std::string_view(&c, 1);
    }
    return escaped;
}

/// Resource 1 is the list of colours, and the bodies follow it.
void appendBody(const LabelledMesh& labelled, int index, const std::vector<Colour>& palette,
                std::string& xml) {
    const Body& body = labelled.bodies[index];
    const auto colourOf = [&](int part) {
        return std::ranges::find(palette, labelled.colours[part].value_or(neutralColour)) -
               palette.begin();
    };
    const auto mainColour = colourOf(body.parts.front());
    VertexWelder welder(false);
    std::string triangles;
    for (const int part : body.parts) {
        const std::string colour =
            colourOf(part) == mainColour ? "" : fmt::format(R"( pid="1" p1="{}")", colourOf(part));
        for (const auto& [a, b, c] : welder.add(labelled.mesh.parts[part])) {
            fmt::format_to(std::back_inserter(triangles),
                           "<triangle v1=\"{}\" v2=\"{}\" v3=\"{}\"{}/>\n", a, b, c, colour);
        }
    }
    xml += fmt::format(
        R"(<object id="{}" type="model" name="{}" pid="1" pindex="{}"><mesh><vertices>)", index + 2,
        xmlEscaped(body.name), mainColour);
    for (const VertexWelder::Vertex& vertex : welder.vertices()) {
        const Vec3& p = labelled.mesh.positions[vertex.position];
        fmt::format_to(std::back_inserter(xml), "<vertex x=\"{}\" y=\"{}\" z=\"{}\"/>\n", p.x(),
                       p.y(), p.z());
    }
    xml += "</vertices><triangles>\n" + triangles + "</triangles></mesh></object>\n";
}

std::string modelXml(const LabelledMesh& labelled) {
    std::string xml(xmlHeader);
    xml +=
        R"(<model unit="millimeter" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">)";
    xml += "\n<resources><basematerials id=\"1\">\n";
    std::vector<Colour> palette;
    for (const std::optional<Colour>& given : labelled.colours) {
        const Colour colour = given.value_or(neutralColour);
        if (std::ranges::find(palette, colour) != palette.end()) {
            continue;
        }
        palette.push_back(colour);
        xml += fmt::format("<base name=\"colour {}\" displaycolor=\"{}\"/>\n", palette.size(),
                           colourText(colour));
    }
    xml += "</basematerials>\n";
    for (int i = 0; i < count(labelled.bodies); ++i) {
        appendBody(labelled, i, palette, xml);
    }
    xml += "</resources><build>\n";
    for (int i = 0; i < count(labelled.bodies); ++i) {
        xml += fmt::format("<item objectid=\"{}\"/>\n", i + 2);
    }
    return xml + "</build></model>\n";
}

void writeZip(std::ostream& out, const std::vector<std::pair<const char*, std::string>>& files) {
    const std::unique_ptr<zip_source_t, decltype(&zip_source_free)> memory(
        zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free);
    zip_t* archive = zip_open_from_source(memory.get(), ZIP_TRUNCATE, nullptr);
    if (archive == nullptr) {
        fail("cannot begin the 3MF package");
    }
    zip_source_keep(memory.get());
    bool sound = true;
    for (const auto& [name, content] : files) {
        constexpr zip_uint16_t firstDayOf1980 = 0x21;
        const zip_int64_t index = zip_file_add(
            archive, name, zip_source_buffer(archive, content.data(), content.size(), 0), 0);
        sound = sound && index >= 0 &&
                zip_file_set_dostime(archive, index, 0, firstDayOf1980, 0) == 0 &&
                zip_set_file_compression(archive, index, ZIP_CM_DEFLATE, 3) == 0;
    }
    if (!sound || zip_close(archive) != 0) {
        zip_discard(archive);
        fail("cannot pack the 3MF package");
    }
    zip_source_open(memory.get());
    std::string block(1U << 16U, '\0');
    while (const zip_int64_t size = zip_source_read(memory.get(), block.data(), block.size())) {
        if (size < 0) {
            fail("cannot pack the 3MF package");
        }
        out.write(block.data(), size);
    }
}

} // namespace

void write3mf(std::ostream& out, const LabelledMesh& labelled) {
    writeZip(out, {{"[Content_Types].xml", fmt::format("{}{}", xmlHeader, contentTypes)},
                   {"_rels/.rels", fmt::format("{}{}", xmlHeader, relationships)},
                   {"3D/3dmodel.model", modelXml(labelled)}});
}

} // namespace selvage
