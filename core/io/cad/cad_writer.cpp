#include "core/io/cad/cad_writer.h"

#include "core/io/cad/occ_check.h"
#include "core/io/cad/occ_writers.h"
#include "core/io/cad_joins.h"

#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <Standard_Failure.hxx>

namespace selvage {

CadText writeCad(const Document& document, CadFormat format, const std::string& fileName,
                 double tolerance) {
    const std::scoped_lock lock(cadSettingsLock());
    Message::DefaultMessenger()->ChangePrinters().Clear();
    try {
        const OccGroup root =
            occBodies(document, Path(fileName).stem().string(), edgeToleranceFor(tolerance));
        if (root.bodies.empty() && root.children.empty()) {
            fail("there is nothing to write: no triangle has an area");
        }
        CadText written{(format == CadFormat::Step ? stepText : igesText)(root, fileName),
                        root.solidCount()};
        written.faults = faultsOf(root, written.text, format);
        return written;
    } catch (const Standard_Failure& failure) {
        fail("Open CASCADE cannot write the model: {} {}", failure.DynamicType()->Name(),
             failure.GetMessageString());
    }
}

} // namespace selvage
