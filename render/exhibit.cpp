#include "render/exhibit.h"

#include "core/document/excerpt.h"

namespace selvage {
namespace {

/// In a model of fewer objects, a backdrop saves less than it costs.
constexpr std::size_t fewestForBackdrop = 24;

} // namespace

void Exhibit::show(const Document& document, bool rough, Progress& progress) {
    scene = (backdrop ? backdrop->scene : scene).updated(document, false, progress);
    survey = (backdrop ? backdrop->survey : survey).updated(scene, display, rough, progress);
    backdrop.reset();
}

Report Exhibit::showDrag(Editor& editor, std::string_view line) {
    // A draft's joins only look exact, and would be graded as poor.
    const auto preview = [&] {
        return display.mode == DisplayMode::Joins ? editor.preview(line) : editor.draft(line);
    };
    Report report = preview();
    const Document& whole = editor.committed();
    const std::size_t size = whole.entries().size();
    if (!backdrop && size >= fewestForBackdrop && editor.document().entries().size() == size) {
        if (std::set<ObjectId> reach = reachOfEdit(whole, editor.document()); !reach.empty()) {
            reach.insert(marks.objects.begin(), marks.objects.end());
            reach.insert(display.analysis.reference);
            reach = withInputs(whole, std::move(reach));
            if (2 * reach.size() < size) {
                backdrop =
                    std::make_shared<const Backdrop>(Backdrop{scene, survey, {.omitted = reach}});
                scene = scene.narrowed(whole.subset(reach));
                editor.narrowPreviews(reach);
                report = preview();
            }
        }
    }
    scene = scene.updated(editor.document(), true);
    survey = survey.updated(scene, display, true);
    return report;
}

} // namespace selvage
