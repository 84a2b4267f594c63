package org.example;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.sxg.cert.CertificateKeeper;
import dev.sxg.cert.DevCa;
import dev.sxg.servlet.SigningFilter;
import dev.sxg.testing.ClickThrough;
import dev.sxg.testing.Wire;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import org.apache.catalina.Context;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.startup.Tomcat;
import org.apache.catalina.valves.ErrorReportValve;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One application in two embedded Tomcats: with the signing filter, and without. */
class FilterTest {
  private static final DevCa CA = DevCa.create(InstantSource.system());
  private static CertificateKeeper keeper;
  private static Tomcat filtered;
  private static Tomcat plain;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    keeper = CertificateKeeper.builder(CA, "example.org").start();
    filtered =
        tomcat(folder, SigningFilter.builder("https://example.org", keeper).sign("/**").build());
    plain = tomcat(folder, null);
  }

  @AfterAll
  static void stop() throws LifecycleException {
    for (Tomcat tomcat : List.of(filtered, plain)) {
      tomcat.stop();
      tomcat.destroy();
    }
    keeper.close();
  }

  @Test
  void chromiumShowsTheExchangeWhileTheOriginIsDown(@TempDir Path home) throws Exception {
    try (ClickThrough reader = new ClickThrough(home, CA.root().getEncoded())) {
      assertEquals(
          new ClickThrough.Visit("https://example.org/page", "Caf\u00e9", List.of()),
          reader.visit(port(filtered), "/page?sxg=b3", "document.title"));
    }
  }

  @Test
  void otherResponsesArriveAsTheyWouldWithoutTheFilter() throws IOException {
    assertUnchanged("/private", 200);
    assertUnchanged("/asynchronous", 200);
    assertUnchanged("/oversized", 200);
    assertUnchanged("/failing", 500);
  }

  private static void assertUnchanged(String path, int status) throws IOException {
    Wire expected = Wire.get(port(plain), path, Wire.WANTS_EXCHANGE);
    Wire actual = Wire.get(port(filtered), path, Wire.WANTS_EXCHANGE);
    assertEquals(status, actual.status(), path);
    assertEquals(comparable(expected), comparable(actual), path);
    assertArrayEquals(expected.body(), actual.body(), path);
  }

  private static List<String> comparable(Wire response) {
    return response.headers().stream().filter(line -> !line.matches("(Date|Vary):.*")).toList();
  }

  private static int port(Tomcat tomcat) {
    return tomcat.getConnector().getLocalPort();
  }

  private static Tomcat tomcat(Path folder, Filter filter) throws LifecycleException {
    Tomcat tomcat = new Tomcat();
    tomcat.setBaseDir(folder.toString());
    tomcat.setPort(0);
    tomcat.getConnector().setProperty("address", "127.0.0.1");
    // The error page would otherwise list the stack, with the filter in it.
    ErrorReportValve errors = new ErrorReportValve();
    errors.setShowReport(false);
    tomcat.getHost().getPipeline().addValve(errors);
    Context context = tomcat.addContext("", null);
    Tomcat.addServlet(context, "site", new Site()).setAsyncSupported(true);
    context.addServletMappingDecoded("/", "site");
    if (filter != null) {
      context.addServletContainerInitializer(
          (types, servlets) -> {
            FilterRegistration.Dynamic registration = servlets.addFilter("sxg", filter);
            registration.setAsyncSupported(true);
            registration.addMappingForUrlPatterns(null, false, "/*");
          },
          null);
    }
    tomcat.start();
    return tomcat;
  }

  private static final class Site extends HttpServlet {
    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      response.setContentType("text/html;charset=utf-8");
      response.setHeader("Cache-Control", "public, max-age=600");
      PrintWriter out = response.getWriter();
      out.print("<!doctype html><title>Caf\u00e9</title>");
      switch (request.getServletPath()) {
        case "/private" -> response.setHeader("Cache-Control", "private");
        case "/oversized" -> out.print("a".repeat(8_000_000));
        case "/failing" -> throw new IllegalStateException("this page fails on purpose");
        case "/asynchronous" -> {
          AsyncContext async = request.startAsync();
          async.start(
              () -> {
                out.print("<p>Later");
                async.complete();
              });
        }
        default -> out.print("<p>Hello");
      }
    }
  }
}
