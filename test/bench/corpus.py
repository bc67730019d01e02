"""Real code to measure on: Debian's libstb-dev and googletest."""

import sys
from dataclasses import dataclass
from pathlib import Path

STB = Path("/usr/include/stb")
GOOGLETEST = Path("/usr/src/googletest")

EDITOR_KEYS = ("SHIFT LEFT RIGHT UP DOWN PGUP PGDOWN LINESTART LINEEND "
               "TEXTSTART TEXTEND DELETE BACKSPACE UNDO REDO").split()

# What a library needs before its header, where STB_X_IMPLEMENTATION is not
# enough.
SETTINGS = {
    "stb": "#define STB_DEFINE",
    "stb_connected_components": """
#define STBCC_GRID_COUNT_X_LOG2 10
#define STBCC_GRID_COUNT_Y_LOG2 10""",
    "stb_textedit": """
#define STB_TEXTEDIT_CHARTYPE char
#undef STB_TEXTEDIT_IMPLEMENTATION
#include "stb_textedit.h"
#define STB_TEXTEDIT_IMPLEMENTATION
typedef struct { char *text; int size; } Text;
void layOut(StbTexteditRow *, Text *, int);
float widthOf(Text *, int, int);
void erase(Text *, int, int);
int insert(Text *, int, const char *, int);
#define STB_TEXTEDIT_STRING Text
#define STB_TEXTEDIT_STRINGLEN(t) ((t)->size)
#define STB_TEXTEDIT_GETCHAR(t, i) ((t)->text[i])
#define STB_TEXTEDIT_LAYOUTROW layOut
#define STB_TEXTEDIT_GETWIDTH widthOf
#define STB_TEXTEDIT_DELETECHARS erase
#define STB_TEXTEDIT_INSERTCHARS insert
#define STB_TEXTEDIT_KEYTOTEXT(key) ((key) < 256 ? (key) : 0)
#define STB_TEXTEDIT_NEWLINE 10
""" + "".join(f"#define STB_TEXTEDIT_K_{key} {256 << i}\n"
              for i, key in enumerate(EDITOR_KEYS)),
    "stb_tilemap_editor": """
void drawBox(int, int, int, int, unsigned);
void drawTile(int, int, unsigned short, int, float *);
#define STBTE_DRAW_RECT drawBox
#define STBTE_DRAW_TILE drawTile""",
    "stb_voxel_render": "#define STBVOX_CONFIG_MODE 0",
}


@dataclass
class Source:
    path: Path
    flags: list[str]


def require(directory: Path, package: str) -> None:
    if not directory.is_dir():
        sys.exit(f"{directory} is missing: install the package {package}")


def stb(scratch: Path) -> list[Source]:
    """One file for each library, with its implementation switched on."""
    require(STB, "libstb-dev")
    sources = []
    for header in sorted(STB.glob("*.h")):
        path = scratch / f"{header.stem}.c"
        path.write_text("#include <stdio.h>\n#include <stdlib.h>\n"
                        f"#define {header.stem.upper()}_IMPLEMENTATION\n"
                        f"{SETTINGS.get(header.stem, '')}\n"
                        f'#include "{header.name}"\n')
        sources.append(Source(path, [f"-I{STB}"]))
    return sources


def googletest() -> list[Source]:
    """The sources of GoogleTest's and GoogleMock's libraries, one by one."""
    require(GOOGLETEST, "googletest")
    flags = [f"-I{GOOGLETEST / library / below}"
             for library in ["googletest", "googlemock"]
             for below in [".", "include"]]
    return [Source(path, flags)
            for path in sorted(GOOGLETEST.glob("*/src/*.cc"))
            if not path.name.endswith("-all.cc")]


def corpora(scratch: Path) -> dict[str, list[Source]]:
    return {"stb": stb(scratch), "googletest": googletest()}
