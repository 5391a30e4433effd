import asyncio

import psycopg
import pytest
from rows import one, random_rows, sketch_of

from msketch import MaxSketch
from msketch.psycopg import register, register_async

SKETCH = sketch_of(*random_rows("text", 2000))


@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize("mark", ["%s", "%t", "%b"])
def test_psycopg(conn, mark, binary):
    query = f"SELECT {mark}, pg_typeof({mark})::text, {mark}::bytea, {mark}, NULL::maxsketch"
    several = [SKETCH, None, MaxSketch()]
    row = conn.execute(query, [SKETCH, SKETCH, SKETCH, several], binary=binary).fetchone()
    assert row == (SKETCH, "maxsketch", bytes(SKETCH), several, None)


@pytest.mark.parametrize("form", ["text", "binary"])
def test_copy(conn, form):
    conn.execute("CREATE TEMP TABLE t (s maxsketch)")
    with conn.cursor().copy(f"COPY t FROM STDIN (FORMAT {form})") as copy:
        copy.write_row([SKETCH])
    with conn.cursor().copy(f"COPY t TO STDOUT (FORMAT {form})") as copy:
        copy.set_types(["maxsketch"])
        assert list(copy.rows()) == [(SKETCH,)]


def test_text_does_not_depend_on_bytea_output(conn):
    conn.execute("SET bytea_output = escape")
    assert one(conn, "SELECT %t", SKETCH) == SKETCH


def test_parameters_bound_by_the_client(conn):
    cursor = psycopg.ClientCursor(conn)
    assert one(cursor, "SELECT %s", SKETCH) == SKETCH


def test_async(database):
    async def round_trip():
        async with await psycopg.AsyncConnection.connect(dbname=database) as connection:
            with pytest.raises(TypeError, match="register_async"):
                register(connection)
            await register_async(connection)
            return await (await connection.execute("SELECT %s", [SKETCH])).fetchone()

    assert asyncio.run(round_trip()) == (SKETCH,)


def test_each_database_has_its_own_type(conn, blank_database):
    schema = "odd\"; 'name'"
    with psycopg.connect(dbname=blank_database, row_factory=psycopg.rows.dict_row) as other:
        with pytest.raises(psycopg.ProgrammingError, match="was not found"):
            register(other)
        name = psycopg.sql.Identifier(schema).as_string(other)
        other.execute(f"CREATE SCHEMA {name}; CREATE EXTENSION msketch SCHEMA {name}")
        register(other, schema)
        assert other.execute("SELECT %s AS s", [SKETCH]).fetchone() == {"s": SKETCH}
    assert one(conn, "SELECT %s", SKETCH) == SKETCH
