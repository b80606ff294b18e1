"""Blanks the file paths in a Go profile. The compiler does not need them, and they are those of one machine.

usage: strip_profile.py IN OUT
"""

import gzip
import sys
from pathlib import Path

LENGTH_DELIMITED, STRING_TABLE = 2, 6


def varint(data: bytes, start: int) -> tuple[int, int]:
    """Returns a protocol buffer's number, and where it ends."""
    end = next(k for k in range(start, len(data)) if data[k] < 0x80) + 1
    return sum((byte & 0x7F) << 7 * k for k, byte in enumerate(data[start:end])), end


def stripped(data: bytes) -> bytes:
    fields, start = [], 0
    while start < len(data):
        tag, after_tag = varint(data, start)
        number, content = varint(data, after_tag)
        end = content + (number if tag & 7 == LENGTH_DELIMITED else 0)
        is_path = tag >> 3 == STRING_TABLE and data[content:end].startswith(b"/")
        fields.append(data[start:after_tag] + b"\0" if is_path else data[start:end])
        start = end
    return b"".join(fields)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    profile = stripped(gzip.decompress(Path(sys.argv[1]).read_bytes()))
    partial = Path(sys.argv[2] + ".partial")
    partial.write_bytes(gzip.compress(profile, mtime=0))
    partial.replace(sys.argv[2])
