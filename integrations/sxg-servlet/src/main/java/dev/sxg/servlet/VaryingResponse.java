package dev.sxg.servlet;

import dev.sxg.core.internal.http.HeaderFields;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;

/** Keeps Accept in Vary, whatever the application sets. Both forms of a negotiated URL need it. */
final class VaryingResponse extends HttpServletResponseWrapper {
  private static final String VARY = "Vary";

  private VaryingResponse(HttpServletResponse response) {
    super(response);
  }

  static VaryingResponse around(HttpServletResponse response) {
    VaryingResponse varying = new VaryingResponse(response);
    varying.restoreAfter(VARY);
    return varying;
  }

  @Override
  public void setHeader(String name, String value) {
    super.setHeader(name, value);
    restoreAfter(name);
  }

  @Override
  public void addHeader(String name, String value) {
    super.addHeader(name, value);
    restoreAfter(name);
  }

  @Override
  public void reset() {
    super.reset();
    restoreAfter(VARY);
  }

  private void restoreAfter(String changed) {
    if (VARY.equalsIgnoreCase(changed)) {
      // One line, as some caches read only the last.
      super.setHeader(VARY, HeaderFields.varyWithAccept(String.join(", ", getHeaders(VARY))));
    }
  }
}
