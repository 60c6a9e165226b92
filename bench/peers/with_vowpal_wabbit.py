"""The main job with DuckDB for cleaning, and Vowpal Wabbit, which hashes the words and learns in one pass without IDF."""

import duckdb
import vowpalwabbit

from cleaning import clean
from main_job import TEST_EVERY, MainJob

# These end a line, a namespace or a feature's name in Vowpal Wabbit's format, or would stick to a word.
SEPARATORS = "\n\r|:,"
# Each of its classes has weights of its own, so this is about 2^18 buckets for each.
WEIGHT_BITS = 20


def write_examples(songs: str, genres: list[str], held_out: bool, path: str) -> None:
    # One replace for each is several times as fast as translate or a regular expression.
    text = "lower(lyrics)"
    for separator in SEPARATORS:
        text = f"replace({text}, chr({ord(separator)}), ' ')"
    examples = f"""
        select concat(list_position($genres, genre), ' | ', {text})
        from read_parquet($songs) where (id % {TEST_EVERY} = 0) = $held_out
    """
    duckdb.execute(
        f"copy ({examples}) to $path (format csv, header false, quote '', escape '', delimiter '|')",
        {"genres": genres, "songs": songs, "held_out": held_out, "path": path},
    )


def held_out_accuracy(training: str, test: str, classes: int, model: str) -> float:
    learning = ["--oaa", str(classes), "--loss_function", "logistic", "--bit_precision", str(WEIGHT_BITS)]
    vowpalwabbit.Workspace(arg_list=["--quiet", *learning, "--data", training, "--final_regressor", model]).finish()
    tester = vowpalwabbit.Workspace(arg_list=["--quiet", "--testonly", "--initial_regressor", model, "--data", test])
    return 1 - tester.get_sum_loss() / tester.get_weighted_examples()


def main() -> None:
    job = MainJob()
    songs, training, test, model = (f"{job.folder}/{name}" for name in ("songs.parquet", "train", "test", "model"))
    with job.timing("clean"):
        clean(job.corpus, songs)
    with job.timing("features"):
        counts = duckdb.execute("select genre, count(*) from read_parquet(?) group by 1 order by 1", [songs]).fetchall()
        genres = [genre for genre, _ in counts]
        write_examples(songs, genres, False, training)
        write_examples(songs, genres, True, test)
    with job.timing("train"):
        accuracy = held_out_accuracy(training, test, len(genres), model)
    name = f"DuckDB {duckdb.__version__} and Vowpal Wabbit {vowpalwabbit.__version__}"
    job.report(name, sum(count for _, count in counts), accuracy)


if __name__ == "__main__":
    main()
