"""Seeded rows of every key type, and the parameters that the tests try."""

import random
from datetime import date
from ipaddress import IPv4Address, IPv4Interface, IPv6Address, IPv6Network
from uuid import UUID

from msketch import MaxSketch


def scrambled(i, bits):
    return i * 0x9E3779B97F4A7C15F39CC0605CEDC835 % 2**bits


def address(i):
    return [
        lambda: IPv4Address(scrambled(i, 32)),
        lambda: IPv6Address(scrambled(i, 128)),
        lambda: IPv4Interface((scrambled(i, 32) | 1, 20)),
        lambda: IPv6Network((scrambled(i, 64) << 64, 64)),
    ][i % 4]()


KEYS = {
    "bigint": lambda i: scrambled(i, 64) - 2**63,
    "text": lambda i: ["k", "é", "鍵", "🔑'\\"][i % 4] * (i % 7) + str(i),
    "uuid": lambda i: UUID(int=scrambled(i, 128)),
    "inet": address,
    "date": lambda i: date.fromordinal(1 + i * 7919 % 3652059),
    "bytea": lambda i: b"\0\xff" * (i % 5) + i.to_bytes(3, "big"),
}

PARAMS = {
    "maxsketch_empty()": MaxSketch.empty,
    "maxsketch_empty(1.5, 200, 10, 16, -7)": lambda: MaxSketch.empty(1.5, 200, 10, 16, -7),
    "maxsketch_params()": MaxSketch,
    "maxsketch_params(0.1, 0.9, 10, 50, 0.7, 3)": lambda: MaxSketch(0.1, 0.9, 10, 50, 0.7, 3),
}


def random_rows(key_type, distinct, seed=0):
    """Twice as many rows as there are keys to draw from. Half of the values tie with others."""
    draw = random.Random(seed)
    keys = [KEYS[key_type](draw.randrange(distinct)) for _ in range(2 * distinct)]
    values = [draw.choice([draw.paretovariate(1.2), float(draw.randrange(4))]) for _ in keys]
    return keys, values


def sketch_of(keys, values, make=MaxSketch):
    sketch = make()
    sketch.update(keys, values)
    return sketch


def spelling(key):
    return "\\x" + key.hex() if isinstance(key, bytes) else str(key)


def one(conn, query, *arguments):
    return conn.execute(query, arguments or None).fetchone()[0]
