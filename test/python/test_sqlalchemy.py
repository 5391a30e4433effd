"""The same programs must work on SQLAlchemy 1.4 and 2, with either driver."""

import gc
import pickle
import re
from pathlib import Path

import pytest
import sqlalchemy as sa
from alembic import command, config
from rows import random_rows, sketch_of
from sqlalchemy import orm
from sqlalchemy.dialects import postgresql

from msketch import MaxSketch
from msketch.psycopg import register
from msketch.sqlalchemy import MAXSKETCH

SKETCH = sketch_of(*random_rows("text", 2000))
ONE, TWO = sketch_of([1], [5]), sketch_of([1, 2], [5, 2])
DRIVERS = ["psycopg2"] + ["psycopg", "psycopg, registered"] * (sa.__version__ >= "2")


@pytest.fixture(params=DRIVERS)
def alchemy(database, request):
    driver, _, registered = request.param.partition(",")
    engine = sa.create_engine(f"postgresql+{driver}:///{database}", future=True)
    if registered:
        sa.event.listen(engine, "connect", lambda connection, _: register(connection))
    with engine.connect() as connection:
        yield connection
        connection.rollback()
    engine.dispose()


class Daily(orm.declarative_base()):
    __tablename__ = "daily"
    day = sa.Column(sa.Integer, primary_key=True)
    sketch = sa.Column(MAXSKETCH)


class Weekly(orm.declarative_base()):
    __tablename__ = "weekly"
    week = sa.Column(sa.Integer, primary_key=True)
    sketches = sa.Column(sa.ARRAY(MAXSKETCH), default=lambda: [ONE.copy()])


def test_sqlalchemy_reflects_and_round_trips(alchemy):
    Daily.metadata.create_all(alchemy)
    table = sa.Table("daily", sa.MetaData(), autoload_with=alchemy)
    column = table.c.sketch
    assert isinstance(column.type, MAXSKETCH) and column.type.python_type is MaxSketch

    alchemy.execute(table.insert(), [{"day": 1, "sketch": SKETCH}, {"day": 2, "sketch": None}])
    assert alchemy.execute(table.select().order_by("day")).all() == [(1, SKETCH), (2, None)]
    assert alchemy.scalar(sa.select(sa.func.maxsketch_merge(column, type_=MAXSKETCH))) == SKETCH

    query = sa.select(table.c.day).where(column == SKETCH)
    assert alchemy.scalar(query) == 1
    literal = query.compile(alchemy, compile_kwargs={"literal_binds": True})
    assert alchemy.exec_driver_sql(str(literal)).scalar() == 1

    with pytest.raises(sa.exc.StatementError, match="must be a MaxSketch, not int"):
        alchemy.execute(table.insert(), {"day": 3, "sketch": 37})


def test_orm(alchemy):
    Daily.metadata.create_all(alchemy)
    more = sketch_of(["new"], [1e9])
    with orm.Session(alchemy) as session:
        row = Daily(day=1, sketch=SKETCH)
        session.add(row)
        session.flush()
        row.sketch = row.sketch | more
        session.flush()
        session.expire_all()
        assert session.query(Daily, Daily.sketch).all() == [(row, SKETCH | more)]


@pytest.fixture
def session(alchemy):
    for mapped in Daily, Weekly:
        mapped.metadata.create_all(alchemy)
    alchemy.execute(sa.insert(Daily), {"day": 1, "sketch": ONE})
    with orm.Session(alchemy) as session:
        yield session


def saved(session, column=Daily.sketch):
    session.flush()
    return session.scalars(sa.select(column)).all()


def test_the_orm_saves_changes_in_place(session):
    row = session.get(Daily, 1)
    row.sketch |= TWO
    assert saved(session) == [TWO]
    row.sketch.remove(2)
    assert saved(session) == [ONE]
    session.expire_all()
    row.sketch.add(2, 2)
    assert saved(session) == [TWO]
    row.sketch.update([3], [1])
    assert saved(session) == [TWO | sketch_of([3], [1])]


def test_the_orm_saves_changes_under_a_type_decorator(alchemy):
    class Decorated(sa.TypeDecorator):
        impl, cache_ok = MAXSKETCH, True

    class Monthly(orm.declarative_base()):
        __tablename__ = "monthly"
        month = sa.Column(sa.Integer, primary_key=True)
        sketch = sa.Column(Decorated)

    Monthly.metadata.create_all(alchemy)
    alchemy.execute(sa.insert(Monthly), {"month": 1, "sketch": ONE})
    with orm.Session(alchemy) as session:
        session.get(Monthly, 1).sketch.add(2, 2)
        assert saved(session, Monthly.sketch) == [TWO]


def test_the_orm_saves_a_change_in_a_row_that_nothing_refers_to(session):
    sketch = session.get(Daily, 1).sketch
    gc.collect()
    sketch.add(2, 2)
    assert saved(session) == [TWO]


def test_the_orm_follows_an_assigned_sketch_until_it_is_replaced(session):
    sketch, first = ONE.copy(), session.get(Daily, 1)
    first.sketch = sketch
    session.add(Daily(day=2, sketch=sketch))
    session.flush()
    sketch.add(2, 2)
    assert saved(session) == [TWO, TWO]
    first.sketch = ONE.copy()
    session.flush()
    sketch.add(3, 1)
    assert first not in session.dirty


@pytest.mark.parametrize("attach", ["add", "merge"])
def test_the_orm_saves_a_change_in_an_unpickled_row(session, attach):
    row = pickle.loads(pickle.dumps(session.get(Daily, 1)))
    session.expunge_all()
    if attach == "merge":
        row = session.merge(row, load=False)
    row.sketch.add(2, 2)
    session.add(row)
    assert saved(session) == [TWO]


def test_the_orm_saves_a_change_in_an_array_that_a_default_gave(session):
    row = Weekly(week=1)
    session.add(row)
    session.flush()
    row.sketches[0].add(2, 2)
    assert saved(session, Weekly.sketches) == [[TWO]]


def reflected(alchemy, column_type, *rows):
    alchemy.exec_driver_sql(
        """CREATE DOMAIN peaks AS maxsketch DEFAULT maxsketch_params()
             CHECK (maxsketch_compatible(VALUE, maxsketch_params()))"""
    )
    alchemy.exec_driver_sql(f"CREATE TABLE t (id serial PRIMARY KEY, s {column_type})")
    table = sa.Table("t", sa.MetaData(), autoload_with=alchemy)
    alchemy.execute(table.insert(), [{"s": row} for row in rows])
    return table


def answer(alchemy, *columns):
    """The same with parameters, and with literals in their place."""
    query = sa.select(*columns)
    literal = query.compile(alchemy, compile_kwargs={"literal_binds": True})
    rows = alchemy.execute(query).all()
    assert len(alchemy.exec_driver_sql(str(literal)).all()) == len(rows)
    return rows


@pytest.mark.parametrize("column_type", ["maxsketch", "peaks"])
def test_queries(alchemy, column_type):
    table = reflected(alchemy, column_type, ONE, TWO, None)
    s, func = table.c.s, sa.func
    assert answer(alchemy, s) == [(ONE,), (TWO,), (None,)]
    assert answer(alchemy, func.maxsketch_merge(s), func.array_agg(s)) == [(TWO, [ONE, TWO, None])]
    assert answer(alchemy, func.maxsketch_excess(s, ONE)) == [(0,), (2,), (None,)]
    assert answer(alchemy, s.op("||")(TWO)) == [(TWO,)] * 3
    for distance in s.op("<->")(ONE), s.distance(ONE), func.maxsketch_distance(s, ONE):
        assert answer(alchemy, distance < 1.5) == [(True,), (False,), (None,)]
        query = sa.select(s, distance).where(distance > sa.bindparam("least")).order_by(distance)
        assert alchemy.execute(query, {"least": -1}).all() == [(ONE, 0), (TWO, 2)]
    assert alchemy.scalars(sa.select(table.c.id).where(s.in_([TWO]))).all() == [2]
    change = table.update().where(s == ONE).values(s=func.maxsketch_add(s, 2, 2)).returning(s)
    assert alchemy.scalar(change) == TWO


@pytest.mark.parametrize("column_type", ["maxsketch[]", "peaks[]"])
def test_arrays(alchemy, column_type):
    if column_type == "peaks[]" and sa.__version__ < "2":
        pytest.skip("SQLAlchemy 1.4 reflects an array of any domain as its base type")
    rows = [[ONE, None, TWO], [], None, [[ONE], [TWO]]]
    table = reflected(alchemy, column_type, *rows)
    assert alchemy.scalars(sa.select(table.c.s)).all() == rows


def test_arrays_in_expressions(alchemy):
    both = postgresql.array([ONE, TWO])
    assert answer(alchemy, both, both[2]) == [([ONE, TWO], TWO)]
    assert answer(alchemy, sa.func.maxsketch_common(both)) == [(5,)]
    shifted = sa.func.array_fill(ONE, [1], [0], type_=sa.ARRAY(MAXSKETCH))
    assert alchemy.scalar(sa.select(shifted)) == [ONE]


@pytest.mark.skipif(sa.__version__ < "2", reason="SQLAlchemy 1.4 cannot declare a domain")
def test_declared_domains(alchemy):
    sketches, numbers = postgresql.DOMAIN("d", MAXSKETCH), postgresql.DOMAIN("e", sa.Integer)
    table = sa.Table("t", sa.MetaData(), sa.Column("s", sketches), sa.Column("n", numbers))
    table.create(alchemy)
    alchemy.execute(table.insert(), {"s": ONE, "n": 3})
    assert alchemy.execute(table.select().where(table.c.s == ONE)).all() == [(ONE, 3)]
    assert not hasattr(table.c.n, "distance")


def test_every_function_that_returns_a_sketch_is_known(alchemy):
    names = alchemy.exec_driver_sql(
        """SELECT DISTINCT proname FROM pg_proc WHERE prorettype = 'maxsketch'::regtype
           AND proname ~ '^maxsketch_' AND proname !~ '_(in|recv|from_bytea|.*final)$'"""
    ).scalars().all()
    assert "maxsketch_merge" in names
    for name in names:
        assert isinstance(getattr(sa.func, name)().type, MAXSKETCH), name


def test_alembic_by_the_manual(blank_database, tmp_path, monkeypatch):
    manual = (Path(__file__).parents[2] / "docs/python.md").read_text()
    [for_template] = re.findall(r"add `(.*)` to\s`script.py.mako`", manual)
    [first_step] = re.findall(r"`(op.execute.*?)`", manual)

    monkeypatch.chdir(tmp_path)
    command.init(config.Config("alembic.ini"), "migrations")
    settings = config.Config()
    settings.set_main_option("script_location", "migrations")
    url = f"postgresql+psycopg2:///{blank_database}"
    settings.set_main_option("sqlalchemy.url", url)
    columns = sa.Column("s", MAXSKETCH), sa.Column("many", sa.ARRAY(MAXSKETCH))
    table = settings.attributes["table"] = sa.Table("t", sa.MetaData(), *columns)

    def edit(path, old, new):
        Path(path).write_text(Path(path).read_text().replace(old, new, 1))

    edit("migrations/env.py", "metadata = None", "metadata = config.attributes['table'].metadata")
    edit("migrations/script.py.mako", "import sqlalchemy", f"{for_template}\nimport sqlalchemy")
    monkeypatch.setattr("sys.dont_write_bytecode", True)
    revision = command.revision(settings, autogenerate=True)
    edit(revision.path, "op.create_table", f"{first_step}\n    op.create_table")
    command.upgrade(settings, "head")

    engine = sa.create_engine(url, poolclass=sa.pool.NullPool)
    with engine.begin() as connection:
        connection.execute(table.insert(), {"s": ONE, "many": [TWO]})
        assert connection.execute(table.select()).all() == [(ONE, [TWO])]
    assert "op." not in Path(command.revision(settings, autogenerate=True).path).read_text()
    command.downgrade(settings, "base")
    assert not sa.inspect(engine).has_table("t")
