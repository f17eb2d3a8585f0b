"""The forecast's ten numbers. `python -m data.prepare.forecast` writes this file.

They were fitted to these files, which `docs/forecast.md` credits.

owid_223_locations.csv.zip: 223 campaigns
    SHA-256 75f10438ae9a3f9ff02519e32357d7124c6e5572b495e75ee8f1505baffef672
italy_autumn_2023.csv: 21 campaigns
    SHA-256 505bb623462125da9445fcb957112e4197601b682eabaaa7b6d91cda2e9da943
malaysia_groups.csv: 48 campaigns
    SHA-256 f714642166bf2eb99d9315f50d592b9f8e04c5f678b3186beb5a7f5f12ab32ff
us_flu.csv: 6 campaigns
    SHA-256 e458c2d1dc5164488a3974016a648756142c86621f8709e1b13768444c3d0252
"""

from models.scoreboard.forecast.law import Weights

WEIGHTS = Weights(
    centre=(-0.050, 0.580, 0.238, -0.232, 0.511, -0.781, -1.416),
    scale=(-1.072, 0.043, 0.268),
)
