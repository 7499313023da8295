"""Write a made-up XML document with its DTD: documents.py orders|manual COUNT."""

import random
import sys

from corpus import Words

RANDOM = random.Random(11)
WORDS = Words(RANDOM, 3000)

ORDERS_DTD = """<!DOCTYPE orders [
<!ELEMENT orders (order*)>
<!ELEMENT order (client, item+, note?)>
<!ATTLIST order id ID #REQUIRED state (open|paid|void) "open">
<!ELEMENT item (name, price)>
<!ATTLIST item count CDATA #REQUIRED>
<!ELEMENT client (#PCDATA)>
<!ELEMENT name (#PCDATA)>
<!ELEMENT price (#PCDATA)>
<!ELEMENT note (#PCDATA)>
]>"""

MANUAL_DTD = """<!DOCTYPE manual [
<!ENTITY product "Widget Mill">
<!ELEMENT manual (chapter+)>
<!ELEMENT chapter (title, section+)>
<!ELEMENT section (title, (para|list|table|code)+, section*)>
<!ATTLIST section id ID #REQUIRED>
<!ELEMENT para (#PCDATA|em|link)*>
<!ELEMENT link (#PCDATA)>
<!ATTLIST link to IDREF #REQUIRED>
<!ELEMENT list (entry+)>
<!ELEMENT entry (para)>
<!ELEMENT table (row+)>
<!ELEMENT row (cell, cell, cell)>
<!ELEMENT title (#PCDATA)>
<!ELEMENT em (#PCDATA)>
<!ELEMENT cell (#PCDATA)>
<!ELEMENT code (#PCDATA)>
]>"""


def text(most: int) -> str:
    return " ".join(WORDS.some(RANDOM.randint(1, most)))


def orders(count: int) -> None:
    print(ORDERS_DTD, "<orders>")
    for number in range(count):
        print(f'<order id="o{number}" state="{RANDOM.choice(["open", "paid", "void"])}">')
        print(f"  <client>{text(2)} &amp; co</client>")
        for _ in range(RANDOM.randint(1, 5)):
            print(f'  <item count="{RANDOM.randint(1, 9)}"><name>{text(3)}</name>'
                  f"<price>{RANDOM.uniform(1, 90):.2f}</price></item>")
        if RANDOM.random() < 0.6:
            print(f"  <note>{text(25)}</note>")
        print("</order>")
    print("</orders>")


def paragraph(chapters: int) -> str:
    pieces = [
        text(12) + " " + RANDOM.choice([
            f"<em>{text(3)}</em>",
            f'<link to="s{RANDOM.randrange(chapters)}.0">{text(2)}</link>',
            RANDOM.choice(["&product;", "&#8212;", "caf&#233;", "&lt;"]),
            ".",
        ])
        for _ in range(RANDOM.randint(1, 6))
    ]
    return f"<para>{' '.join(pieces)}</para>"


def section(name: str, chapters: int) -> None:
    print(f'<section id="{name}"><title>{text(4)}</title>')
    for _ in range(RANDOM.randint(1, 5)):
        kind = RANDOM.randrange(8)
        if kind == 0:
            entries = (f"<entry>{paragraph(chapters)}</entry>" for _ in range(RANDOM.randint(2, 5)))
            print("<list>", *entries, "</list>", sep="\n")
        elif kind == 1:
            print("<table>")
            for _ in range(RANDOM.randint(2, 6)):
                print("<row>", *(f"<cell>{RANDOM.randrange(999)}</cell>" for _ in "abc"), "</row>")
            print("</table>")
        elif kind == 2:
            print(f"<!-- {text(6)} --><code><![CDATA[{text(5)} < {text(9)}]]></code>")
        else:
            print(paragraph(chapters))
    for number in range(RANDOM.randrange(4 - name.count("."))):
        section(f"{name}.{number}", chapters)
    print("</section>")


def manual(chapters: int) -> None:
    print(MANUAL_DTD, "<manual>")
    for chapter in range(chapters):
        print(f"<chapter><title>{text(4)}</title>")
        for number in range(RANDOM.randint(2, 5)):
            section(f"s{chapter}.{number}", chapters)
        print("</chapter>")
    print("</manual>")


if __name__ == "__main__":
    {"orders": orders, "manual": manual}[sys.argv[1]](int(sys.argv[2]))
