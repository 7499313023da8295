// Usage: SEED HOSTS PASSES.  Parses a generated inventory, and prints it again.
#include <sstream>
#include <string>
#include <toml++/toml.h>

#include "../common/driver.h"

static std::string digits(int least, int choices) {
  return std::to_string(least + random_below(choices));
}

static std::string inventory(int hosts) {
  static const char *const notes[] = {
      "\"Serves the catalogue and the search index of the northern region\"",
      "'C:\\services\\queue\\worker.exe --threads 8'",
      "\"\"\"\nMoved from Z\u00fcrich.\nSee \\\"maintenance\\\" before a "
      "restart.\"\"\""};
  std::string text;
  while (hosts--) {
    text += "# Checked by the night shift; do not edit while a rollout is "
            "running.\n[[host]]\n";
    text += "name = \"node-" + digits(0, 100000) + "\"\n";
    text += "note = " + std::string(notes[random_below(3)]) + "\n";
    text += random_below(4) ? "enabled = true\n" : "enabled = false\n";
    text += "limits = { memory = " + digits(1, 512) + "_000, mask = 0x" +
            digits(0, 9999) + " }\n";
    text +=
        "installed = " + digits(2000, 25) + "-" + digits(10, 3) + "-" + digits(10, 18);
    text += "\nnetwork.ports = [";
    for (int i = random_below(8); i > 0; i--)
      text += digits(1, 65535) + ", ";
    text += "]\n\n";
  }
  return text;
}

int main(int argc, char **argv) {
  require(argc == 4, "usage: SEED HOSTS PASSES");
  seed_random(argv[1]);
  const std::string text = inventory(atoi(argv[2]));
  toml::table table = toml::parse(text);
  std::ostringstream out;
  out << table;
  const std::string printed = out.str();
  for (int pass = atoi(argv[3]); pass > 0; pass--)
    require(toml::parse(pass % 2 ? printed : text) == table, "round trip");
  mix_bytes(printed.data(), printed.size());
  report("printed", printed.size());
}
