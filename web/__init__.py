"""From pages to HTTP: the shell, the callback, the CSV routes, headers and serving."""
