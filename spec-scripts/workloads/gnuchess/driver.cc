// Runs GNU Chess's engine in the main thread, on UCI commands from standard input.
// The engine exits when they end.

int pipefd_a2e[2] = {0, -1};
int pipefd_e2a[2] = {-1, 1};

namespace engine {
int main_engine(int argc, char *argv[]);
}

int main(int argc, char *argv[]) { return engine::main_engine(argc, argv); }
