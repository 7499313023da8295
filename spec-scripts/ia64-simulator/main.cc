// Usage: simulator LISTING RUNS PROGRAM [ARGUMENT...]
//
// Runs PROGRAM, an Itanium executable that `preplus bench' has linked, and writes to
// RUNS how often each stretch of its code ran.  program.h describes the two files.

#include <elf.h>
#include <fstream>
#include <iostream>
#include <sys/mman.h>
#include <unistd.h>

#include "program.h"

namespace ia64 {

namespace {

constexpr int failure_status = 125;

template <typename T> T read_at(std::ifstream &file, Word offset) {
  T value = {};
  file.seekg(offset).read(reinterpret_cast<char *>(&value), sizeof value);
  return value;
}

// Returns the entry point.
Word map_executable(const std::string &path) {
  std::ifstream file(path, std::ios::binary);
  const auto header = read_at<Elf64_Ehdr>(file, 0);
  if (!file || header.e_machine != EM_IA_64)
    fail(path + " is no Itanium executable");
  for (Word n = 0; n < header.e_phnum; ++n) {
    const auto segment =
        read_at<Elf64_Phdr>(file, header.e_phoff + n * header.e_phentsize);
    if (segment.p_type != PT_LOAD)
      continue;
    const Word into_page = segment.p_vaddr % getpagesize();
    if (mmap(pointer(segment.p_vaddr - into_page), into_page + segment.p_memsz,
             PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED_NOREPLACE,
             -1, 0) == MAP_FAILED ||
        !file.seekg(segment.p_offset)
             .read(static_cast<char *>(pointer(segment.p_vaddr)), segment.p_filesz))
      fail("cannot load " + path);
  }
  return header.e_entry;
}

void start_up(int argc, char **argv) {
  // The library may read a row of arguments from above the stack pointer.
  constexpr std::size_t headroom = 4096;
  alignas(bundle_bytes) static std::array<char, 1 << 25> stack;
  cpu.p[0] = 1;
  cpu.f[1] = Float::of(1);
  cpu.r[12] = Word(stack.end() - headroom);
  cpu.r[first_stacked] = argc;
  cpu.r[first_stacked + 1] = Word(argv);
  cpu.r[first_stacked + 2] = Word(environ);
}

} // namespace

void fail(const std::string &cause) {
  std::cerr << "ia64 simulator: " << cause << '\n';
  std::_Exit(failure_status);
}

} // namespace ia64

int main(int argc, char **argv) {
  using namespace ia64;
  if (argc < 4)
    fail("usage: simulator LISTING RUNS PROGRAM [ARGUMENT...]");
  std::ifstream listing(argv[1]);
  static std::ofstream runs(argv[2]);
  if (!listing || !runs)
    fail(std::string("cannot open ") + argv[listing ? 2 : 1]);
  load_program(listing);
  const Word entry = map_executable(argv[3]);
  start_up(argc - 3, argv + 3);
  std::atexit([] {
    write_runs(runs);
    if (!runs.flush())
      fail("cannot write the runs");
  });
  execute(entry);
  fail("a branch goes to address 0");
}
