"""Reference counts are left out only where that can neither leak an array nor free one that is in use."""

import sys

import numba
import numpy as np
import pytest

from beeball.core.jit.decorators import kernel


@kernel
def first_of_a_view(values):
    return values[1:][0]


@kernel
def first_of_a_new_array(values):
    return first_of_a_view(values + 1.0) - 1.0


@kernel
def tail(values):
    return values[1:]


@kernel
def first_of_a_returned_view(values):
    return tail(values)[0]


@pytest.mark.parametrize(
    ("function", "counts"), [(first_of_a_view, False), (first_of_a_new_array, True), (first_of_a_returned_view, True)]
)
def test_only_a_function_that_borrows_its_arrays_counts_no_references(function, counts):
    function._cache.disable()  # code from the cache cannot be inspected
    values = np.arange(3.0)
    references = sys.getrefcount(values)
    assert function(values) == 1.0
    assert sys.getrefcount(values) == references
    assert ("NRT_" in function.inspect_llvm(function.signatures[0])) == counts


def test_a_users_own_numba_code_can_use_the_overloads_that_a_kernel_compiled():
    def largest(count):
        return max(np.full(count, 2, np.int16).sum(), np.int16(1))

    ours = kernel(largest)
    ours._cache.disable()
    assert ours(3) == numba.njit(largest)(3) == 6
