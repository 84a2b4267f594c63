package dev.sxg.servlet;

import dev.sxg.servlet.Container.Page;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Random;

/** Pages that use the servlet API in many ways. Each starts as public HTML. */
final class Application {
  static final int MAX_BODY = 100_000;
  private static final String TEXT = "café € \uD83D\uDE00";

  private final Map<String, Page> pages = new HashMap<>();

  private Application() {}

  static Map<String, Page> pages() {
    Application application = new Application();
    application.addPublic();
    application.addPrivate();
    application.addUnheld();
    application.addFailing();
    return application.pages;
  }

  static void markPublic(HttpServletResponse response) {
    response.setContentType("text/html");
    response.setHeader("Cache-Control", "public, max-age=600");
  }

  /** Adds a page that takes these steps in turn. */
  private void add(String name, Page... steps) {
    pages.put(
        "/" + name,
        (request, response) -> {
          markPublic(response);
          for (Page step : steps) {
            step.serve(request, response);
          }
        });
  }

  private void addPublic() {
    add("page", text(TEXT));
    add("empty");
    add("utf8", (in, out) -> out.setCharacterEncoding("UTF-8"), text(TEXT));
    add("utf16", (in, out) -> out.setCharacterEncoding("UTF-16"), text(TEXT));
    add("late-charset", text(TEXT), (in, out) -> out.setCharacterEncoding("UTF-8"));
    add("locale", (in, out) -> out.setLocale(Locale.CANADA_FRENCH), text(TEXT));
    add("utf8-header", header("X-Name", "caf\u00c3\u00a9"), text(TEXT));
    add("largest", bytes(MAX_BODY));
    add("length", (in, out) -> out.setContentLength(5), bytes(5));
    add("flushed", text("a"), flush(), text("b"));
    add("closed", text("a"), (in, out) -> out.getWriter().close());
    add("reset", text("a"), (in, out) -> out.reset(), (in, out) -> markPublic(out), bytes(3));
    add("forward", text("lost"), forward("/page"));
    add("forward-twice", forward("/forward"));
    add("include", bytes(0), bytes(20_000), include("/length"), bytes(1));
    add("vary-coding", header("Vary", "Accept-Encoding"), text("a"));
  }

  private void addPrivate() {
    add("private", header("Cache-Control", "private"), text("balance"));
    add("private-at-last", text("balance"), header("Cache-Control", "private"));
    add("unmarked", header("Cache-Control", "max-age=60"), text("a"));
    add("vary-cookie", header("Vary", "Cookie"), text("balance"));
    add("vary-added", (in, out) -> out.addHeader("vary", "Cookie"), text("balance"));
    add("cookie", text("a"), (in, out) -> out.addCookie(new Cookie("a", "b")));
    add("session", text("a"), (in, out) -> in.getSession());
    add("session-ended", text("a"), (in, out) -> in.getSession().invalidate());
    add("forward-private", forward("/private"));
    add("host", (in, out) -> out.getWriter().print(in.getRequestURL()));
    add("proxy-host", (in, out) -> out.getWriter().print(in.getHeader("x-forwarded-host")));
    add("forwarded", (in, out) -> out.getWriter().print(in.getHeader("forwarded")));
    add("latin-header", header("X-Name", "café"), text("a"));
    add("gzip", header("Content-Encoding", "gzip"), bytes(9));
    add("not-modified", (in, out) -> out.setStatus(304));
    add(
        "partial",
        (in, out) -> out.setStatus(206),
        header("Content-Range", "bytes 0-1/9"),
        bytes(2));
  }

  private void addUnheld() {
    add("oversized", bytes(MAX_BODY), bytes(1));
    add("oversized-text", (in, out) -> out.setCharacterEncoding("UTF-8"), text("€".repeat(50_000)));
    add("oversized-stated", (in, out) -> out.setContentLength(MAX_BODY + 1), bytes(MAX_BODY + 1));
    add("late-header", text("a"), flush(), header("Cache-Control", "private"), text("b"));
    add("late-status", bytes(20_000), (in, out) -> out.setStatus(500));
    add("after-close", bytes(1), (in, out) -> out.getOutputStream().close(), bytes(1));
    add("reset-buffer", text("lost"), (in, out) -> out.resetBuffer(), text("kept"));
    add("trailers", (in, out) -> out.setTrailerFields(() -> Map.of("x-sum", "1")), text("a"));
    add("redirect", text("lost"), (in, out) -> out.sendRedirect("/page"));
    add("stale-writer", Application::staleWriter);
    add("async", text("before "), Application::later);
    add("async-dispatch", (in, out) -> in.startAsync(in, out).dispatch("/page"));
    add("non-blocking", Application::nonBlocking);
  }

  private void addFailing() {
    Page fail =
        (in, out) -> {
          throw new IllegalStateException("failed");
        };
    add("error", text("sorry"));
    add("send-error", text("lost"), (in, out) -> out.sendError(403));
    add("throws", text("lost"), fail);
    add("throws-flushed", text("sent"), flush(), text("more"), fail);
    add("throws-large", bytes(20_000), fail);
    add("forward-throws", forward("/throws"));
    add("forward-flushed", text("sent"), flush(), forward("/page"));
    add("both-outputs", text("a"), bytes(1));
    add("short", (in, out) -> out.setContentLength(9), bytes(5));
    add("long", (in, out) -> out.setContentLength(2), bytes(5));
  }

  private static void staleWriter(HttpServletRequest in, HttpServletResponse out)
      throws IOException {
    PrintWriter writer = out.getWriter();
    out.reset();
    markPublic(out);
    writer.print("a");
  }

  private static void later(HttpServletRequest in, HttpServletResponse out) throws IOException {
    PrintWriter writer = out.getWriter();
    AsyncContext async = in.startAsync();
    async.start(
        () -> {
          writer.print("after");
          async.complete();
        });
  }

  private static void nonBlocking(HttpServletRequest in, HttpServletResponse out)
      throws IOException {
    AsyncContext async = in.startAsync();
    ServletOutputStream stream = out.getOutputStream();
    stream.setWriteListener(
        new WriteListener() {
          private int left = 50;

          @Override
          public void onWritePossible() throws IOException {
            while (stream.isReady()) {
              if (left-- == 0) {
                async.complete();
                return;
              }
              stream.write(new byte[1000]);
            }
          }

          @Override
          public void onError(Throwable failure) {
            async.complete();
          }
        });
  }

  private static Page text(String text) {
    return (in, out) -> out.getWriter().print(text);
  }

  private static Page bytes(int length) {
    byte[] bytes = new byte[length];
    new Random(length).nextBytes(bytes);
    return (in, out) -> out.getOutputStream().write(bytes);
  }

  private static Page header(String name, String value) {
    return (in, out) -> out.setHeader(name, value);
  }

  private static Page flush() {
    return (in, out) -> out.flushBuffer();
  }

  private static Page forward(String path) {
    return (in, out) -> in.getServletContext().getRequestDispatcher(path).forward(in, out);
  }

  private static Page include(String path) {
    return (in, out) -> in.getRequestDispatcher(path).include(in, out);
  }
}
