ARG DEBIAN=bookworm
FROM debian:${DEBIAN}-slim

RUN apt-get update \
    && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends \
        python3-graph-tool python3-venv fonts-noto-core fonts-noto-cjk \
    && rm -rf /var/lib/apt/lists/*

COPY . /src
RUN python3 -m venv --system-site-packages /opt/graphsvc \
    && /opt/graphsvc/bin/pip install --no-cache-dir '/src[model]' \
    && rm -rf /src /root/.npm \
    && useradd --create-home --uid 10001 graphsvc \
    && install -d -o graphsvc /data

USER graphsvc
ENV PATH=/opt/graphsvc/bin:$PATH
# Compiles the layout code now, so that the first job need not.
RUN graphsvc demo --no-open -o /tmp/demo && rm -rf /tmp/demo

WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK CMD python -c "from urllib.request import urlopen; urlopen('http://127.0.0.1:8000/api/v1/health', timeout=5)"
ENTRYPOINT ["graphsvc"]
CMD ["serve", "--data", "/data", "--host", "0.0.0.0"]
