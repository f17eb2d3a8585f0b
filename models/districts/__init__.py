"""The district priority ranking of Malani, Soman and Sachdeva, 2021."""
