#pragma once

#include "core/command/editor.h"
#include "tests/support/shapes.h"

namespace selvage::test {

/// A line for any command that edits or measures, with arguments of the right types that mostly
/// name things in the document.
std::string randomCommand(Random& random, const Document& document);

/// What is wrong with a document's structure; empty if nothing is.
std::string faultOf(const Document& document);

struct Monkeying {
    int accepted = 0;
    std::set<std::string> kinds; ///< The commands that were accepted at least once.
    std::string fault;           ///< The first, after the script that leads to it.
};

/// Runs random commands with undo, redo, save and reopen among them, and checks the document after
/// each. At the end it undoes everything, which must restore the start exactly.
Monkeying monkeyWith(unsigned seed, int steps,
                     const std::function<void(const std::string&)>& log = {});

} // namespace selvage::test
