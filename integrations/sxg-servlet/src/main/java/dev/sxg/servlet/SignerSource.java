package dev.sxg.servlet;

import dev.sxg.core.Signer;
import dev.sxg.report.SxgException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Instant;

/** Where the filter's signer comes from. */
interface SignerSource {
  /** A signer, and the time at which its chain stops being usable. */
  record Lease(Signer signer, Instant until) {}

  /** Returns what the application at a context path signs with, or throws why there is nothing. */
  Lease lease(String contextPath) throws SxgException;

  /** Answers the request if it is for one of this source's chains, and returns whether it was. */
  default boolean servesChain(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    return false;
  }
}
