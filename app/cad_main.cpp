// selvage-cad: reads one STEP or IGES file for selvage or selvage-cli. See core/io/cad_process.h.

#include "core/io/cad/cad_reader.h"
#include "core/io/cad_process.h"

#include <sys/prctl.h>
#include <unistd.h>

#include <csignal>
#include <iostream>

namespace {

int readAndReply(std::span<char*> arguments, std::string& reply) {
    using namespace selvage;
    try {
        if (arguments.size() != 4) {
            fail("selvage-cad is run by selvage and selvage-cli, and has no use by itself\n");
        }
        const CadFormat format =
            std::string_view(arguments[1]) == "step" ? CadFormat::Step : CadFormat::Iges;
        reply = cadReply(readCad(arguments[2], format, arguments[3]));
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
    const int status = readAndReply({argv, static_cast<std::size_t>(argc)}, reply);
    const bool sent = std::fwrite(reply.data(), 1, reply.size(), parent) == reply.size();
    _exit(std::fclose(parent) == 0 && sent ? status : 2); // Freeing a large model is slow.
}
