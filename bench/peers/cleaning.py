"""Cleaning with DuckDB, which two peers begin with."""

import duckdb

from main_job import SECTION_HEADER

CLEAN = f"""
    copy (
        select distinct on (id)
            id, title, artist, tag as genre, year, views, regexp_replace(lyrics, '{SECTION_HEADER}', '', 'g') as lyrics
        from read_csv($corpus)
        where id is not null and tag is not null and lyrics is not null
    ) to $songs
"""


def clean(corpus: str, songs: str) -> None:
    duckdb.execute("set enable_progress_bar = false")
    duckdb.execute(CLEAN, {"corpus": corpus, "songs": songs})
