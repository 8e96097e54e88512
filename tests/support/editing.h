#pragma once

#include "core/analysis/joins.h"
#include "core/command/editor.h"
#include "core/io/export.h"
#include "tests/support/shapes.h"
#include "tests/support/shared_files.h"

namespace selvage::test {

/// An editor on untrimmed faces named s1, s2, ..., with nothing to undo.
inline Editor editorOf(const std::vector<NurbsSurface>& surfaces) {
    const ScratchFolder folder;
    exportFile(documentOf(surfaces), folder / "start.selvage");
    Editor editor;
    editor.open(folder / "start.selvage");
    return editor;
}

inline Editor editorRunning(std::string_view script) {
    Editor editor;
    editor.runScript(script, {}, Editor::Writing::Refused);
    return editor;
}

inline Editor example(const std::string& name) {
    Editor editor;
    editor.open(inSource("resources/examples/" + name + ".slv"));
    return editor;
}

inline Editor savedAndReopened(const Editor& editor) {
    const ScratchFolder folder;
    exportFile(editor.document(), folder / "saved.selvage");
    Editor reopened;
    reopened.open(folder / "saved.selvage");
    return reopened;
}

inline const Entry& entryNamed(const Editor& editor, std::string_view name) {
    return editor.document().at(editor.document().named(name));
}

inline int freeEdgesOf(const Editor& editor) {
    return editor.document().faces().model.freeEdgeCount();
}

inline const Face& faceNamed(const Editor& editor, std::string_view name) {
    const Entry& entry = entryNamed(editor, name);
    if (!entry.face) {
        fail("'{}' has no face: {}", name, entry.error);
    }
    return *entry.face;
}

inline JoinError worstJoinOf(const Editor& editor, std::string_view name = "fill") {
    const Faces faces = editor.document().faces();
    const int face = faces.indexOf(editor.document().named(name));
    if (face < 0) {
        fail("'{}' has failed: {}", name,
             editor.document().at(editor.document().named(name)).error);
    }
    JoinError worst;
    for (const Join& join : measureJoins(faces.model, face)) {
        worst.include(join.error);
    }
    return worst;
}

/// Runs a line, and gives one of the figures that it reports.
inline double figureOf(Editor& editor, std::string_view line, std::string_view name) {
    for (const Figure& figure : editor.execute(line).figures) {
        if (figure.name == name) {
            return figure.value;
        }
    }
    fail("'{}' reports no {}", line, name);
}

} // namespace selvage::test
