package dev.sxg.jetty.gateway.internal.backend;

import org.eclipse.jetty.client.HttpClient;
import org.eclipse.jetty.server.Server;

/** One client for all the gateways of a server, as each client keeps threads for its selectors. */
public final class SharedClient {
  private SharedClient() {}

  /** Returns the server's client, which stops with the server. */
  public static synchronized HttpClient of(Server server) {
    BackendClient client = server.getBean(BackendClient.class);
    if (client == null) {
      client = new BackendClient(server);
      server.addManaged(client);
    }
    return client;
  }
}
