#!/usr/bin/env bash
# What the benchmarks of servers share. It is sourced.
# shellcheck disable=SC2034
export LC_ALL=C
PATH=$PATH:/usr/sbin
missed=0

fail() {
  echo "$1" >&2
  exit 1
}

make_site() {
  mkdir -p site/signed samples
  echo 'body { font: 1rem/1.5 serif }' >site/signed/style.css
  echo 'document.title += "!"' >site/signed/app.js
  awk 'BEGIN {
    page = "<!doctype html><html><head><meta charset=\"utf-8\"><title>Page</title>"
    page = page "<link rel=\"stylesheet\" href=\"style.css\"><script src=\"app.js\"></script></head><body>"
    while (length(page) < 20480) {
      page = page "<p>Paragraph " ++n " has some words of running text, <a href=\"/" n "\">a link</a>"
      page = page " to another page, and then a few more words to fill out its line.</p>\n"
    }
    printf "%s", substr(page, 1, 20480)
  }' >site/signed/page.html
  cp -r site/signed site/plain
}

start_backend() {
  for _ in 1 2 3 4 5; do
    backend=127.0.0.1:$((20000 + RANDOM % 10000))
    cat >nginx.conf <<CONF
$([ "$(id -u)" != 0 ] || echo 'user root;')
pid nginx.pid;
events { worker_connections 4096; }
http {
  access_log off;
  client_body_temp_path t; proxy_temp_path t; fastcgi_temp_path t; uwsgi_temp_path t; scgi_temp_path t;
  keepalive_requests 1000000;
  open_file_cache max=16;
  types { text/html html; text/css css; text/javascript js; }
  server { listen $backend; root site; add_header Cache-Control "public, max-age=3600"; }
}
CONF
    if nginx -p "$PWD/" -c nginx.conf -e nginx.log; then return; fi
  done
  fail "nginx did not start"
}

# judge WHAT NUMERATOR DENOMINATOR LEAST MOST
judge() {
  awk -v what="$1" -v a="$2" -v b="$3" -v least="$4" -v most="$5" 'BEGIN {
    met = a / b >= least && (most == "" || a / b <= most)
    printf "%s: %.2f (target %s: %s)\n", what, a / b,
      most == "" ? least " or more" : most " or less", met ? "met" : "MISSED"
    exit !met
  }' || missed=1
}

median() {
  sort -n "$1" | awk '{ v[NR] = $1 } END { print v[int((NR + 1) / 2)] }'
}
