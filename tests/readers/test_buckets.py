import numpy as np
import pytest

from readers.clock import SECOND
from readers.stream.buckets import Singles, bucket_keys, reduce
from tests.readers.plant import DAY, HOUR, context


@pytest.mark.parametrize("bucket", [HOUR, DAY])
@pytest.mark.parametrize("count", [1, 2, 33, 34, 50_000])
def test_dense_readings_with_gaps_each_go_to_their_bucket_over_a_clock_change(bucket, count):
    steps = np.random.default_rng(count).choice([2, 7, 9000], count, p=[0.9, 0.099, 0.001])
    starts = np.datetime64("2013-10-25", "ns").astype(np.int64) + np.cumsum(steps) * SECOND
    own = context(bucket, "Europe/Berlin")
    table = reduce(Singles(starts, starts + SECOND, np.ones(count), np.arange(count)), own)
    _, firsts, counts = np.unique(bucket_keys(own, starts), return_index=True, return_counts=True)
    assert table["first_line"].tolist() == firsts.tolist()
    assert table["total"].tolist() == counts.tolist()
