FROM python:3.11-slim

ENV PORT=8050 VAXBOARD_HOME=/var/lib/vaxboard PYTHONUNBUFFERED=1 PIP_NO_CACHE_DIR=1

COPY requirements.txt /tmp/
RUN pip install -r /tmp/requirements.txt

COPY . /tmp/source
RUN pip install --no-deps /tmp/source && rm -r /tmp/source \
    && useradd --uid 10001 --home-dir "$VAXBOARD_HOME" --create-home vaxboard

USER 10001
WORKDIR /var/lib/vaxboard
EXPOSE 8050

HEALTHCHECK --interval=30s --timeout=5s --start-period=60s \
    CMD ["python", "-c", "import os, urllib.request as r; r.build_opener(r.ProxyHandler({})).open(f\"http://127.0.0.1:{os.environ['PORT']}/healthz\")"]

CMD ["vaxboard", "serve", "--host", "0.0.0.0"]
