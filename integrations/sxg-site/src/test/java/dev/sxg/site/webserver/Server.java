package dev.sxg.site.webserver;

import dev.sxg.site.WebServerConfig;
import dev.sxg.testing.Apache;
import dev.sxg.testing.Caddy;
import dev.sxg.testing.Nginx;
import dev.sxg.testing.WebServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.IntFunction;

/** The real servers, each run with what is printed for it. */
enum Server {
  NGINX(".sxg-nginx.conf"),
  CADDY(".sxg-caddy"),
  APACHE(".sxg-apache.map");

  final String index;

  Server(String index) {
    this.index = index;
  }

  String print(WebServerConfig config) throws IOException {
    return switch (this) {
      case NGINX -> config.nginx();
      case CADDY -> config.caddy();
      case APACHE -> config.apache();
    };
  }

  WebServer start(Path folder, String printed) throws IOException, InterruptedException {
    IntFunction<String> site = port -> printed.replaceAll(":8080\\b", ":" + port);
    return switch (this) {
      case NGINX -> Nginx.start(folder, site);
      case CADDY -> Caddy.start(folder, site);
      case APACHE -> Apache.start(folder, site);
    };
  }
}
