"""With no country, a link gives the numbers of version 1.0.0, which made `released.csv`."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tests.helpers import table

RELEASED = pd.read_csv(Path(__file__).with_name("released.csv"), index_col=["query", "metric"])


@pytest.mark.parametrize("query", RELEASED.index.unique("query"))
def test_a_released_link_gives_the_same_numbers(client, query):
    then = RELEASED.loc[query]
    now = table(client.get(f"/csv/scenario.csv?{query}")).set_index("metric")
    np.testing.assert_allclose(now.loc[then.index, then.columns].astype(float), then, rtol=1e-7)
