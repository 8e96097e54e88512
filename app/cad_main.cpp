// selvage-cad: reads or writes one STEP or IGES file for selvage or selvage-cli. See
// core/io/cad_process.h.

#include "core/base/text.h"
#include "core/io/cad/cad_reader.h"
#include "core/io/cad/cad_writer.h"
#include "core/io/cad_process.h"
#include "core/io/native_format.h"

#include <sys/prctl.h>
#include <unistd.h>

#include <csignal>
#include <iostream>
#include <sstream>

namespace {

int workAndReply(std::span<char*> arguments, std::string& reply) {
    using namespace selvage;
    try {
        const auto formatNamed = [](std::string_view name) {
            return name == "step" ? CadFormat::Step : CadFormat::Iges;
        };
        if (arguments.size() == 4) {
            reply = cadReply(readCad(arguments[2], formatNamed(arguments[1]), arguments[3]));
        } else if (arguments.size() == 5 && std::string_view(arguments[1]) == "write") {
            std::ios::sync_with_stdio(false);
            std::ostringstream input;
            input << std::cin.rdbuf();
            reply = cadReply(writeCad(parseDocument(input.view()), formatNamed(arguments[2]),
                                      arguments[3], parseNumber(arguments[4])));
        } else {
            fail("selvage-cad is run by selvage and selvage-cli, and has no use by itself\n");
        }
        return 0;
    } catch (const std::exception& error) {
        reply = error.what();
        return 2;
    }
}

} // namespace

int main(int argc, char** argv) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    // Parts of Open CASCADE print to standard output, which carries the reply.
    std::FILE* parent = fdopen(dup(STDOUT_FILENO), "w");
    if (parent == nullptr || std::freopen("/dev/null", "w", stdout) == nullptr) {
        return 2;
    }
    std::string reply;
    const int status = workAndReply({argv, static_cast<std::size_t>(argc)}, reply);
    const bool sent = std::fwrite(reply.data(), 1, reply.size(), parent) == reply.size();
    _exit(std::fclose(parent) == 0 && sent ? status : 2); // Freeing a large model is slow.
}
