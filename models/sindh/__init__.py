"""The transmission and cost-effectiveness model of Pearson et al. 2021."""
