"""Narrow indices that are cut from wide values, and used in several addresses.

In the test run they are negative, or wrap around, and the wide values have other bits set.
"""

from .chance import Chance
from .frame import Scenario

_ELEMENTS = ("u8", "short", "int", "int", "u32", "long long")


def write(chance: Chance) -> Scenario:
    scenario = Scenario()
    for number in chance.some(2, 4):
        element = chance.choice(_ELEMENTS)
        narrow = chance.choice(("int", "int", "int", "short", "signed char", "u8"))
        arrays = "abcd"[:chance.randint(2, 4)]
        shift = chance.choice((0, 0, 0, 8, 32))
        places = [f"{array}[i{chance.maybe(f' + {chance.randint(1, 9)}', 0.2)}]"
                  for array in arrays]
        operator = chance.choice((" + ", " + ", " ^ "))
        work = f"sum += {operator.join(f'(u32){place}' for place in places)};"
        store = chance.maybe(f"{chance.choice(places)} = sum;", 0.3)
        body = chance.choice((
            f"{work}\n{store}", f"{work}\n{store}",
            f"if ({chance.condition(['wide'])}) {{\n{work}\n}}\nsum ^= {places[0]};\n{store}",
            f"for (int k = 0; k < 5; k++, i += {chance.choice((-3, -1, 1, 2))}) {{\n"
            f"{work}\n{store}\n}}"))
        parameters = ", ".join(f"{element} *{array}" for array in arrays)
        scenario.define(f"""
            {element} table{number}[1024];
            OPAQUE u32 gather{number}({parameters}, long long wide) {{
              u32 sum = 0;
              {narrow} i = ({narrow})(wide >> {shift}) + {chance.choice((1, 1, 2, 7, -1))};
              {body}
              return sum;
            }}""")
        pointers = ", ".join(f"table{number} + {chance.randint(400, 600)}" for _ in arrays)
        scenario.step(f"""
            for (int i = 0; i < 1024; i++) {{
              table{number}[i] = stir(i);
            }}
            for (int r = 0; r < {chance.randint(10, 50) * 1000}; r++) {{
              u64 wide = ref ? (u32)(r % 301 - 150) | stir(r) << 32 : 16 + (r & 63);
              note(gather{number}({pointers}, wide << {shift}));
            }}""")
    return scenario
