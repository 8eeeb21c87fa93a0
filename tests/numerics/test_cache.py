import numpy as np
from threadpoolctl import threadpool_info, threadpool_limits

from trendlab.numerics.cache import Cache
from trendlab.numerics.threads import one_thread


def test_the_entry_used_longest_ago_goes_first():
    cache = Cache(1)
    for key in "ab":
        cache.put(key, np.zeros(50_000))
    cache.get("a")
    cache.put("c", np.zeros(50_000))
    assert [cache.get(key) is not None for key in "abc"] == [True, False, True]
    assert cache.used <= cache.capacity


def test_the_users_thread_count_comes_back():
    def counts():
        return {each["num_threads"] for each in threadpool_info() if each["user_api"] == "blas"}

    with threadpool_limits(2):
        before = counts()
        with one_thread(), one_thread():
            assert counts() <= {1}
        assert counts() == before
