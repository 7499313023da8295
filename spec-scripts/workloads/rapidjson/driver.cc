// Usage: SEED FEATURES PASSES FILE.  Parses and prints FILE and a generated map.
#include <rapidjson/document.h>
#include <rapidjson/prettywriter.h>
#include <rapidjson/stringbuffer.h>

#include "../common/driver.h"

using namespace rapidjson;

static void write_map(StringBuffer &text, int features) {
  static const char *const names[] = {"High Street", "Quai d'Orl\u00e9ans",
                                      "The \"Old\" Mill\n"};
  Writer<StringBuffer> out(text);
  out.StartArray();
  while (features--) {
    out.StartObject();
    out.Key("id"), out.Uint(random_below(1u << (1 + random_below(30))));
    out.Key("name"), out.String(names[random_below(3)]);
    out.Key("paved"), random_below(5) ? out.Bool(random_below(2)) : out.Null();
    out.Key("coordinates"), out.StartArray();
    for (int i = 2 * (1 + random_below(6)); i > 0; i--)
      out.Double(((int)random_below(36000000) - 18000000) / 1e5);
    out.EndArray();
    out.EndObject();
  }
  out.EndArray();
}

static void round_trip(const char *text) {
  Document first, second;
  StringBuffer pretty, compact;
  require(!first.Parse<kParseValidateEncodingFlag>(text).HasParseError(), "bad JSON");
  PrettyWriter<StringBuffer> pretty_writer(pretty);
  first.Accept(pretty_writer);
  require(!second.Parse(pretty.GetString()).HasParseError(), "bad JSON written");
  Writer<StringBuffer> compact_writer(compact);
  second.Accept(compact_writer);
  mix(first == second);
  mix_bytes(compact.GetString(), compact.GetSize());
  report("printed", compact.GetSize());
}

int main(int argc, char **argv) {
  require(argc == 5, "usage: SEED FEATURES PASSES FILE");
  seed_random(argv[1]);
  size_t size;
  const char *file = read_file(argv[4], &size);
  for (int pass = atoi(argv[3]); pass > 0; pass--) {
    StringBuffer map;
    write_map(map, atoi(argv[2]));
    round_trip(map.GetString());
    round_trip(file);
  }
}
