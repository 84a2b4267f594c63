package dev.sxg.jetty.gateway.internal.backend;

import java.io.IOException;
import org.eclipse.jetty.io.QuietException;

/** The client left, or stalled in its upload. The backend is not to blame. */
final class ClientFailure extends IOException implements QuietException {
  private static final long serialVersionUID = 1;

  ClientFailure(Throwable cause) {
    super(cause);
  }
}
