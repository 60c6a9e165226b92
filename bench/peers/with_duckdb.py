"""The main job with DuckDB for cleaning, and scikit-learn on every core for the terms and the model."""

import duckdb
import joblib
import numpy
import sklearn
from pyarrow import parquet
from scipy import sparse
from sklearn.feature_extraction.text import HashingVectorizer, TfidfTransformer
from sklearn.linear_model import SGDClassifier

from cleaning import clean
from main_job import BUCKETS, TEST_EVERY, WORD, MainJob

SONGS_PER_BATCH = 5000


def count_terms(songs: str, cores: int) -> sparse.csr_matrix:
    hasher = HashingVectorizer(
        token_pattern=WORD, n_features=BUCKETS, norm=None, alternate_sign=False, dtype=numpy.float32
    )
    batches = parquet.ParquetFile(songs).iter_batches(SONGS_PER_BATCH, columns=["lyrics"])
    tasks = (joblib.delayed(hasher.transform)(batch.column("lyrics").to_pylist()) for batch in batches)
    return sparse.vstack(joblib.Parallel(n_jobs=cores)(tasks), format="csr")


def held_out_accuracy(songs: str, counts: sparse.csr_matrix, cores: int) -> float:
    table = parquet.read_table(songs, columns=["id", "genre"]).to_pandas()
    held_out = table["id"].to_numpy() % TEST_EVERY == 0
    genres = table["genre"]
    weighting = TfidfTransformer(sublinear_tf=True)
    learner = SGDClassifier(loss="log_loss", alpha=1e-6, max_iter=5, tol=None, random_state=0, n_jobs=cores)
    learner.fit(weighting.fit_transform(counts[~held_out]), genres[~held_out])
    return learner.score(weighting.transform(counts[held_out]), genres[held_out])


def main() -> None:
    job = MainJob()
    songs = f"{job.folder}/songs.parquet"
    with job.timing("clean"):
        clean(job.corpus, songs)
    with job.timing("features"):
        counts = count_terms(songs, job.cores)
        sparse.save_npz(f"{job.folder}/terms.npz", counts, compressed=False)
    with job.timing("train"):
        accuracy = held_out_accuracy(songs, counts, job.cores)
    job.report(f"DuckDB {duckdb.__version__} and scikit-learn {sklearn.__version__}", counts.shape[0], accuracy)


if __name__ == "__main__":
    main()
